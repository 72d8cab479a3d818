"""The common Python rule as a LibCST codemod, on all cores: libcst_codemod.py FOLDER"""

import sys

import libcst
from libcst import codemod, matchers

PLAIN = matchers.Arg(star="", keyword=None)


class IsInstance(codemod.VisitorBasedCodemodCommand):
    def leave_Call(self, original_node: libcst.Call, updated_node: libcst.Call) -> libcst.Call:
        if matchers.matches(updated_node, matchers.Call(matchers.Name("isinstance"), [PLAIN, PLAIN])):
            return updated_node.with_changes(func=libcst.Name("is_a"))
        return updated_node


if __name__ == "__main__":
    files = codemod.gather_files(sys.argv[1:])
    transform = IsInstance(codemod.CodemodContext())
    codemod.parallel_exec_transform_with_prettyprint(transform, files, unified_diff=3, hide_progress=True, include_generated=True)
