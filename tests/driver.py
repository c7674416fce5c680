"""Drives the real app through its routes, as members do."""

import email
import email.policy
import io
import json
import re
import zipfile
from pathlib import Path

from bs4 import BeautifulSoup, Tag
from jinja2 import BytecodeCache
from PIL import Image
from sqlalchemy import event, text
from werkzeug.security import generate_password_hash

from fwsite import create_app
from fwsite.auth.accounts import add_member
from fwsite.models.base import db, writing
from fwsite.notices.outbox import deliver_due

PASSWORD = "correct horse"
QUICK_HASH = generate_password_hash(PASSWORD, "pbkdf2:sha256:1")

# Far from any threshold, for whichever model is shipped.
INSULT = "You are a stupid fucking idiot and a worthless piece of shit"
KIND = "Thanks for the lovely afternoon, see you at the library"


class _SharedTemplates(BytecodeCache):
    """Compiling the templates anew for each test is slow."""

    def __init__(self):
        self.code = {}

    def load_bytecode(self, bucket):
        bucket.code = self.code.get(bucket.key)

    def dump_bytecode(self, bucket):
        self.code[bucket.key] = bucket.code


_COMPILED_TEMPLATES = _SharedTemplates()


class Site:
    def __init__(self, settings):
        self.settings = settings
        self.folder = Path(settings["FWSITE_INSTANCE"])
        self.app = create_app({"TESTING": True, "HOUSEKEEPING": False} | settings)
        self.app.jinja_env.bytecode_cache = _COMPILED_TEMPLATES

    def visitor(self):
        return Client(self)

    def member(self, name, **flags):
        with self.app.app_context(), writing():
            member_id = add_member(name, f"{name}@example.org", QUICK_HASH, **flags).id
        client = Client(self, name, member_id)
        assert client.sign_in(name).status_code == 303
        return client

    def sql(self, statement, **values):
        with self.app.app_context(), writing():
            result = db.session.execute(text(statement), values)
            return [tuple(row) for row in result] if result.returns_rows else None

    def recorded_statements(self):
        """A list to which every statement is added from now on."""
        statements = []
        with self.app.app_context():
            engine = db.engine
        if engine.dialect.name != "sqlite":
            event.listen(engine, "before_cursor_execute", lambda *sent: statements.append(sent[2]))
            return statements

        def note(sql):
            if not sql.startswith(("--", "SELECT k, v FROM 'main'")):  # the search index's own
                statements.append(sql)

        # From the driver, because prepared statements raise none of SQLAlchemy's events.
        event.listen(engine, "checkout", lambda driver, *_: driver.set_trace_callback(note))
        return statements

    def drop_house_rules(self):
        self.sql("UPDATE site SET house_rules = NULL")

    def count(self, rows):
        return self.sql(f"SELECT count(*) FROM {rows}")[0][0]

    def last_id(self, table):
        return self.sql(f"SELECT max(id) FROM {table}")[0][0]

    def deliver(self):
        with self.app.app_context():
            deliver_due()

    def mails(self):
        self.deliver()
        files = sorted((self.folder / "mail").glob("*.eml"))
        return [
            email.message_from_bytes(f.read_bytes(), policy=email.policy.default) for f in files
        ]

    def pictures(self):
        return list((self.folder / "pictures").iterdir())

    def close(self):
        with self.app.app_context():
            db.engine.dispose()


class Client:
    def __init__(self, site, name=None, member_id=None):
        self.site, self.name, self.id = site, name, member_id
        self.http = site.app.test_client()
        self._token = None

    def get(self, path, **options):
        return self.http.get(path, **options)

    def page(self, path):
        response = self.http.get(path, follow_redirects=True)
        assert response.status_code == 200, f"{path}: {response.status_code}"
        return soup(response)

    def read(self, path):
        return words(self.page(path))

    def glance(self, path):
        return unfolded(self.page(path))

    def comment(self, post, body):
        self.do(f"/posts/{post}/comments", body=body)
        return self.site.last_id("posts")

    def report(self, path, reason="bullying", **fields):
        """Returns the address of the newest case."""
        self.do(f"{path}/report", reason=reason, **fields)
        return f"/admin/reports/{self.site.last_id('cases')}"

    def decide(self, case, *measures, **fields):
        choice = {"measures": list(measures)} if measures else {"dismiss": "1"}
        self.do(case, **form_values(self.page(case)) | choice | fields)

    def data(self):
        """All the text in their data download."""
        archive = zipfile.ZipFile(io.BytesIO(self.get("/account/data.zip").data))
        return "".join(archive.read(n).decode() for n in archive.namelist() if n.endswith(".json"))

    def token(self):
        self._token = self._token or self.page("/login").select_one("[name=csrf_token]")["value"]
        return self._token

    def post(self, path, /, **fields):
        response = self.http.post(path, data={"csrf_token": self.token()} | fields)
        if path in ("/logout", "/account/delete"):
            self._token = None
        return response

    def do(self, path, /, **fields):
        """A POST that must be accepted."""
        response = self.post(path, **fields)
        assert response.status_code == 303, f"{path}: {response.status_code} {words(response)}"
        return response

    def sign_in(self, name, password=PASSWORD):
        return self.post("/login", username=name, password=password)

    def befriend(self, other):
        self.do(f"/u/{other.name}/friend")
        other.do(f"/u/{self.name}/friend")
        return self

    def write(self, owner, body, **fields):
        return self.post(f"/u/{owner.name}/posts", body=body, **fields)

    def publish(self, owner, body, **fields):
        """Returns the new post's id."""
        before = self.site.last_id("posts")
        self.do(f"/u/{owner.name}/posts", body=body, **fields)
        assert self.site.last_id("posts") != before
        return self.site.last_id("posts")

    def wall(self, owner):
        return [text.get_text() for text in self.page(f"/u/{owner.name}").select("article .text")]

    def add_filter(self, word, category="other", **fields):
        self.do("/filters/words", word=word, category=category, **fields)
        return self.site.last_id("filter_words")

    def set_wall(self, **changes):
        self.do("/filters/wall", **form_values(self.page("/filters/wall")) | changes)

    def preview(self, content, base="/filters/words", name="list.txt"):
        data = content.encode() if isinstance(content, str) else content
        return self.post(f"{base}/import", file=(io.BytesIO(data), name))

    def import_list(self, content, base="/filters/words", **choices):
        preview = self.preview(content, base)
        assert preview.status_code == 200, words(preview)
        self.do(f"{base}/import/confirm", **form_values(soup(preview)) | choices)

    def set_policy(self, **keys):
        self.import_list(json.dumps({"fwsite_policy": 1} | keys), with_rules="replace")


def soup(response):
    return BeautifulSoup(response.text, "html.parser")


def words(page):
    page = page if isinstance(page, Tag) else soup(page)
    return re.sub(r"\s+", " ", page.get_text()).strip()


def unfolded(page):
    """What meets the eye or a screen reader before any fold is opened."""
    page = BeautifulSoup(str(page), "html.parser")
    for fold in page.select("details:not([open])"):
        for child in list(fold.children):
            if child.name != "summary":
                child.extract()
    spoken = [tag.get(key, "") for tag in page.find_all() for key in ("alt", "title", "aria-label")]
    typed = [tag.get("value", "") for tag in page.select("input[type=text], input[type=email]")]
    return " ".join([words(page), *filter(None, spoken + typed)])


def form_values(page, selector="main form[method=post]"):
    """What a browser would send for the first such form."""
    values = {}
    for field in page.select_one(selector).select("[name]"):
        if field.name == "select":
            value = (field.select_one("[selected]") or field.select_one("option"))["value"]
        elif field.name == "textarea":
            value = field.get_text()
        elif (
            field.name == "button"
            or field.get("type") == "file"
            or (field.get("type") in ("checkbox", "radio") and not field.has_attr("checked"))
        ):
            continue
        else:
            value = field.get("value", "")
        values.setdefault(field["name"], []).append(value)
    return values


def table(page, table_id):
    return {
        row.th.get_text(strip=True): [int(cell.text.replace(",", "")) for cell in row.select("td")]
        for row in page.select(f"#{table_id} tbody tr")
    }


def upload(image=None, name="picture.png", **options):
    file = io.BytesIO()
    image = image or Image.linear_gradient("L").convert("RGB")
    image.save(file, Image.registered_extensions()[Path(name).suffix], **options)
    file.seek(0)
    return file, name
