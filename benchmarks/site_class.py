"""A class of 300 behind one address registers, then signs in on a second device."""

import time
from concurrent.futures import ThreadPoolExecutor

from benchmarks.site_setup import arguments, scratch_site
from tests.driver import PASSWORD
from tests.running import Browserless, Server

STUDENTS = 300


def main() -> None:
    def join(number: int) -> int:
        Browserless(server.url).register(f"student{number}", PASSWORD)
        phone = Browserless(server.url)
        return phone.post("/login", username=f"student{number}", password=PASSWORD)[0]

    with (
        scratch_site(arguments(__doc__).parse_args().database_url) as site,
        Server(site.settings) as server,
        ThreadPoolExecutor(32) as pool,
    ):
        started = time.monotonic()
        assert list(pool.map(join, range(STUDENTS))) == [303] * STUDENTS
        print(f"{STUDENTS} registered and signed in within {time.monotonic() - started:.0f} s")


if __name__ == "__main__":
    main()
