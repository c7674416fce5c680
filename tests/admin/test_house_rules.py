from tests.driver import INSULT, form_values, words


def test_a_new_site_blocks_abuse_on_every_wall(site, admin, owner, friend):
    form = form_values(admin.page("/admin/house-rules"))
    switched_on = {key[:-3]: form[f"{key[:-3]}-level"] for key in form if key.endswith("-on")}
    assert switched_on == {"violence": ["0.9"], "offensive": ["0.9"], "hate": ["0.9"]}
    owner.do("/filters/rules/preset", preset="off")
    for author in (owner, friend):
        blocked = author.write(owner, INSULT)
        assert (blocked.status_code, "house rules" in words(blocked)) == (422, True)
    assert "House rule:" in owner.read("/filters/log")
    assert "no house rules" not in admin.read("/admin/")


def test_the_admin_can_choose_to_have_none(admin, owner):
    form = form_values(admin.page("/admin/house-rules"))
    admin.do("/admin/house-rules", **{k: v for k, v in form.items() if not k.endswith("-on")})
    assert owner.write(owner, INSULT).status_code == 303
    assert "no house rules" not in admin.read("/admin/")
    assert "set house rules" in admin.read("/admin/log")
