import hmac

from email_validator import EmailNotValidError, validate_email
from wtforms import BooleanField, EmailField, Field, PasswordField, ValidationError
from wtforms.validators import InputRequired, Length

from fwsite.auth.accounts import password_matches
from fwsite.filters.profiles import objection_to
from fwsite.models.members import USERNAME, member_named, member_with_email
from fwsite.models.site import site
from fwsite.models.throttles import RateLimit
from fwsite.web.access import me
from fwsite.web.fields import Form, line

MIN_PASSWORD, MAX_PASSWORD = 8, 200
MAX_EMAIL = 254
PASSWORD_CHECKS = RateLimit("wrong passwords while signed in", times=10, minutes=5)

_USERNAME_INPUT = {"autocomplete": "username", "autocapitalize": "none", "spellcheck": "false"}


def _new_password(label: str) -> PasswordField:
    wanted = f"Use {MIN_PASSWORD} to {MAX_PASSWORD} characters."
    return PasswordField(
        label,
        [InputRequired(wanted), Length(MIN_PASSWORD, MAX_PASSWORD, wanted)],
        description=f"At least {MIN_PASSWORD} characters.",
        render_kw={"autocomplete": "new-password"},
    )


def _own_password(label: str = "Your password") -> PasswordField:
    checks = [InputRequired("Enter your password."), _is_my_password]
    return PasswordField(label, checks, render_kw={"autocomplete": "current-password"})


def _is_my_password(_form: Form, field: Field) -> None:
    if not PASSWORD_CHECKS.allows(me().get_id()):
        raise ValidationError(PASSWORD_CHECKS.refusal)
    if not password_matches(me(), field.data):
        raise ValidationError("That is not your password.")
    PASSWORD_CHECKS.reset(me().get_id())


def _email(*checks: object) -> EmailField:
    return EmailField(
        "E-mail address",
        [InputRequired("Fill this in."), *checks],
        filters=[lambda text: (text or "").strip().lower()],
        render_kw={"autocomplete": "email", "maxlength": MAX_EMAIL},
    )


def _unused_email(_form: Form, field: Field) -> None:
    try:
        address = validate_email(
            field.data[: MAX_EMAIL + 1],
            check_deliverability=False,
            allow_smtputf8=False,
            test_environment=True,  # admits .test, for trying the site out
        )
    except EmailNotValidError as error:
        raise ValidationError(str(error)) from None
    field.data = str(address.ascii_email).lower()
    if member_with_email(field.data):
        raise ValidationError("An account with this address exists already.")


def _free_username(_form: Form, field: Field) -> None:
    if not (field.data.isascii() and USERNAME.fullmatch(field.data.lower())):
        raise ValidationError("Use letters a to z and digits, with . _ or - between them.")
    if member_named(field.data):
        raise ValidationError("This username is taken.")
    if objection := objection_to(field.data):
        raise ValidationError(
            f"{objection} If it is your real name, choose another username now. "
            "On your profile you can then ask the admin to approve the name."
        )


class AccountForm(Form):
    username = line("Username", 30, _free_username, required=True, render_kw=_USERNAME_INPUT)
    email = _email(_unused_email)
    password = _new_password("Password")


class RegistrationForm(AccountForm):
    class_code = line("Class code", 100, description="Your instructor has it.")

    def validate_class_code(self, field: Field) -> None:
        codes = (field.data, site().class_code)
        given, wanted = (code.casefold().replace(" ", "").encode() for code in codes)
        if site().registration == "code" and not hmac.compare_digest(given, wanted):
            raise ValidationError("That is not the class code.")


class SetupForm(AccountForm):
    demo = BooleanField(
        "Add a demo class",
        description="Twelve demo accounts with friends, filters and a few weeks of messages.",
    )


class LoginForm(Form):
    username = line(
        "Username or e-mail address", MAX_EMAIL, required=True, render_kw=_USERNAME_INPUT
    )
    password = PasswordField(
        "Password", [InputRequired("Fill this in.")], render_kw={"autocomplete": "current-password"}
    )


class ForgotForm(Form):
    email = _email()


class ResetForm(Form):
    password = _new_password("New password")


class PasswordForm(Form):
    current_password = _own_password("Current password")
    password = _new_password("New password")


class EmailForm(Form):
    email = _email(_unused_email)
    password = _own_password()


class DeleteForm(Form):
    password = _own_password()
