"""Drives the installed kernel as Jupyter would. kernel_spec.lua runs each class of tests."""

import unittest
import xml.dom.minidom

import nbclient
import nbformat
from jupyter_client.manager import start_new_kernel


class Tour(unittest.TestCase):
    def test_every_cell_shows_something(self):
        notebook = nbformat.read("examples/notebook/tour.ipynb", as_version=4)
        nbclient.NotebookClient(notebook, timeout=60).execute()
        nbformat.validate(notebook)
        cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
        self.assertTrue(all(cell.outputs for cell in cells))
        shown = [output.data for cell in cells for output in cell.outputs if "data" in output]
        self.assertTrue(all(len(data) == 2 for data in shown), "an object was shown as text only")
        self.assertEqual(
            {kind for data in shown for kind in data}, {"text/plain", "text/html", "text/latex", "image/svg+xml"}
        )
        for data in shown:
            xml.dom.minidom.parseString(data.get("image/svg+xml") or data.get("text/html") or "<none/>")


class Conversation(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.manager, cls.client = start_new_kernel(kernel_name="kiku")

    @classmethod
    def tearDownClass(cls):
        cls.client.stop_channels()
        cls.manager.shutdown_kernel(now=True)

    def execute(self, code, interrupt=False):
        """The reply and the outputs. An interrupt is sent once the cell prints."""
        outputs = []

        def collect(message):
            if message["msg_type"] in ("stream", "execute_result", "display_data", "error"):
                outputs.append(message["content"])
                if interrupt and len(outputs) == 1:
                    self.manager.interrupt_kernel()

        reply = self.client.execute_interactive(code, output_hook=collect, timeout=60, stop_on_error=False)
        return reply["content"], outputs

    def value(self, code):
        return self.execute(code)[1][-1]["data"]["text/plain"]

    def test_state_lasts(self):
        self.assertEqual(self.execute("local wheel = kiku.graphs.wheel(5)")[1], [])
        self.assertEqual(self.value("wheel:rank()"), "9")

    def test_output_keeps_its_order(self):
        _, outputs = self.execute('io.write("é\\30") show(1) print("\\255") show(2) os.execute("echo c"); 3')
        seen = "".join(output.get("text") or output["data"]["text/plain"] for output in outputs)
        self.assertEqual(seen, "é\x1e1\ufffd\n2c\n3")
        self.assertEqual(self.execute('io.stderr:write("oh");')[1], [{"name": "stderr", "text": "oh"}])

    def test_much_output_and_no_input(self):
        _, outputs = self.execute('for _ = 1, 20000 do print(("x"):rep(9)) end; assert(not io.read());')
        self.assertEqual(sum(len(output["text"]) for output in outputs), 200000)

    def test_labels_stay_text(self):
        _, outputs = self.execute('show(kiku.graph{ { "<b>", "&" } }, "rows")')
        self.assertIn("<td>&lt;b&gt;</td><td>&amp;</td>", outputs[0]["data"]["text/html"])

    def test_errors_name_the_cell_and_line(self):
        reply, outputs = self.execute("kept = 7\nkiku.graph(5)")
        self.assertEqual(reply["status"], "error")
        self.assertRegex(outputs[0]["evalue"], f"^cell {reply['execution_count']}:2: ")
        self.assertIn("near '='", self.execute("x = = 1")[0]["evalue"])
        self.assertEqual(self.value("kept"), "7")

    def test_completion_and_help(self):
        self.execute("cube = kiku.graphs.cube()")
        reply = self.client.complete('f("é", cube:is_ri)', 17, reply=True, timeout=60)["content"]
        self.assertEqual((reply["matches"], reply["cursor_start"], reply["cursor_end"]), (["is_rigid"], 12, 17))
        reply = self.client.inspect("cube:dof(", reply=True, timeout=60)["content"]
        self.assertIn("degrees of freedom", reply["data"]["text/plain"])
        self.client.is_complete("for i = 1, 2 do")
        self.assertEqual(self.client.get_shell_msg(timeout=60)["content"]["status"], "incomplete")

    def test_interrupts_keep_the_state(self):
        self.execute("kept = 8")
        for work in ("while true do end", "while true do kiku.graphs.complete(300):rank(20) end") * 2:
            reply, _ = self.execute('print("started") ' + work, interrupt=True)
            self.assertEqual(reply["evalue"], "interrupted")
        self.manager.interrupt_kernel()  # while idle
        self.assertEqual(self.value("kept"), "8")

    def test_lua_starts_again_after_it_ends(self):
        self.assertIn("status 3", self.execute("os.exit(3)")[0]["evalue"])
        self.assertEqual(self.value("1 + 1"), "2")


unittest.main()
