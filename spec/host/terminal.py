"""Types at the prompt of the given command, on a pseudo-terminal."""

import os
import pty
import sys

child, terminal = pty.fork()
if child == 0:
    os.execve(sys.argv[1], sys.argv[1:], dict(os.environ, TERM="dumb", INPUTRC="/dev/null"))

unread = b""


def press(keys, *expected):
    global unread
    os.write(terminal, keys.encode())
    for text in expected:
        while text.encode() not in unread:
            chunk = os.read(terminal, 4096)
            print(chunk, flush=True)
            unread += chunk
        unread = unread.partition(text.encode())[2]


press("", "help()", "kiku> ")
press("kept = 6 *\n", "... ")
press("7\n", "kiku> ")
for _ in range(2):
    press("print(kept + 1) while true do end\n", "43")
    press("\x03", "interrupted", "kiku> ")
press("nonsense\x03kept\n", "42", "kiku> ")
press("\x10 * 2\n", "84", "kiku> ")  # Ctrl-P recalls the line before
press("\x04")
sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
