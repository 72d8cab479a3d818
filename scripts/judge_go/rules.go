package main

// A rule, and the same done on go/parser's trees. `apply` gives nil where it does not match.
type rule struct {
	text  string
	apply func(*node) *node
}

// All but the last move code to another level of precedence. With the last, a generated file can
// put any expression in any position.
var rules = []rule{
	{"`len($x)` -> `$x.Len()`", onCall(name("len"), 1, func(arguments []*node) *node {
		return call(selector(arguments[0], "Len"))
	})},
	{"`$a + $b` -> `$a.Add($b)`", func(n *node) *node {
		if n.label != "BinaryExpr +" {
			return nil
		}
		return call(selector(n.children[0], "Add"), n.children[1])
	}},
	{"`errors.New($x)` -> `Err{$x}`", onCall(selector(name("errors"), "New"), 1,
		func(arguments []*node) *node {
			return build("CompositeLit false", name("Err"), build("list", arguments...))
		})},
	{"`string($x)` -> `*$x`", onCall(name("string"), 1, func(arguments []*node) *node {
		return build("StarExpr", arguments...)
	})},
	{"`strings.HasPrefix($a, $b)` -> `$a == $b`", onCall(selector(name("strings"), "HasPrefix"), 2,
		func(arguments []*node) *node { return build("BinaryExpr ==", arguments...) })},
	{"`unwrapped($x)` -> `$x`", onCall(name("unwrapped"), 1, func(arguments []*node) *node {
		return arguments[0]
	})},
}

// A call whose last argument is spread has another label.
func onCall(callee *node, count int, result func(arguments []*node) *node) func(*node) *node {
	return func(n *node) *node {
		if n.label != "CallExpr" || !n.children[0].equals(callee) {
			return nil
		}
		if arguments := n.children[1].children; len(arguments) == count {
			return result(arguments)
		}
		return nil
	}
}

func build(label string, children ...*node) *node {
	return &node{label: label, children: children}
}

func name(text string) *node {
	return build("Ident " + text)
}

func selector(operand *node, member string) *node {
	return build("SelectorExpr", operand, name(member))
}

func call(callee *node, arguments ...*node) *node {
	return build("CallExpr", callee, build("list", arguments...))
}
