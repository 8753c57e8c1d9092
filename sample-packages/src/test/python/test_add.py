import unittest

import tiny_ext


class AddTest(unittest.TestCase):
    def test_adds(self):
        self.assertEqual(tiny_ext.add(2, 3), 5)

    def test_refuses_text(self):
        with self.assertRaises(TypeError):
            tiny_ext.add("2", 3)
