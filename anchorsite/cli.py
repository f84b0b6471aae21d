"""The `anchorsite` command."""

import os
import signal
import sys

USAGE = """\
usage: anchorsite COMMAND [options]

  serve      migrate, then serve the site
  demo       make a demo project with simulated tests
  token      print a new API token for a user
  evaluate   judge sheets, with no database
  backup     write one archive of all data
  restore    fill an empty installation from a backup
  verify     recheck every seal
  signer     check the key that signs documents, and print its certificate

`anchorsite COMMAND --help` tells more. Django's commands, such as changepassword, work too.
`anchorsite remove_second_factor USER` lets in an administrator who has lost their phone."""


def main() -> None:
    arguments = sys.argv[1:]
    if not arguments or arguments[0] in ("-h", "--help"):
        print(USAGE)
    elif arguments[0] == "evaluate":
        # Kept clear of Django, whose settings would make a data folder.
        from testing import command

        if hasattr(signal, "SIGPIPE"):  # so that `| head` ends it quietly
            signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        sys.exit(command.main(arguments[1:]))
    else:
        from django.core.management import execute_from_command_line

        os.environ["DJANGO_SETTINGS_MODULE"] = "anchorsite.settings"
        execute_from_command_line(["anchorsite", *arguments])
