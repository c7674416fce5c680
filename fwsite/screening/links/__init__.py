"""Find web addresses in text and judge them without ever opening one."""
