"""Types at the prompt on a pseudo-terminal. Arguments: the command, and a file for its history."""

import os
import pty
import sys

command, history = sys.argv[1:]


def start():
    global child, terminal, unread
    child, terminal = pty.fork()
    if child == 0:
        settings = dict(os.environ, TERM="dumb", INPUTRC="/dev/null", KIKU_HISTORY=history)
        os.execve(command, [command], settings)
    unread = b""
    press("", "help()", "kiku> ")


def leave():
    press("\x04")
    assert os.waitpid(child, 0)[1] == 0


def press(keys, *expected):
    global unread
    os.write(terminal, keys.encode())
    for text in expected:
        while text.encode() not in unread:
            chunk = os.read(terminal, 4096)
            print(chunk, flush=True)
            unread += chunk
        unread = unread.partition(text.encode())[2]


start()
press("kept = 6 *\n", "... ")
press("7\n", "kiku> ")
for _ in range(2):
    press("print(kept + 1) while true do end\n", "43")
    press("\x03", "interrupted", "kiku> ")
press("nonsense\x03kept\n", "42", "kiku> ")
press("\x10 * 2\n", "84", "kiku> ")  # Ctrl-P recalls the line before
press("kiku.graphs.pri\t()\n", "9 edges", "kiku> ")
press("kiku.reconstruct(nil, { thr\t", "thresholds")
press("\x03kiku.sol\t\t\t", "solids")
press("\x031000 + 234\n", "1234", "kiku> ")
leave()
start()
press("\x10\n", "1234", "kiku> ")
leave()
assert os.stat(history).st_mode & 0o077 == 0
