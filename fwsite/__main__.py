from fwsite.cli import main

main(prog_name="fwsite")
