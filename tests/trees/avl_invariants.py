from unclash._native import NIL


def check_avl(trees, root):
    """Check one AVL tree, and return its nodes in order."""
    assert root == NIL or trees.up[root] == NIL, "a root has no parent"
    assert trees.left[NIL] == trees.right[NIL] == trees.heights[NIL] == 0, "nil stays empty"
    for node in (nodes := subtree(trees, root)):
        children = (trees.left[node], trees.right[node])
        low, high = sorted(trees.heights[child] for child in children)
        assert all(trees.up[child] == node for child in children if child), "links are mutual"
        assert trees.heights[node] == high + 1, "heights are right"
        assert high - low <= 1, "every node is balanced"
    return nodes


def subtree(trees, root):
    """The nodes of any binary tree, in order."""
    nodes, stack = [], []
    while root != NIL or stack:
        while root != NIL:
            stack.append(root)
            root = trees.left[root]
        nodes.append(stack.pop())
        root = trees.right[nodes[-1]]
    return nodes
