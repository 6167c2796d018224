"""The Explain command."""

from ..studying import study_command

COMMANDS = {
    "Truss_Explain": study_command("explain", "Explain…", "explain", "Show the working of the classical methods")
}
