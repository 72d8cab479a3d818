package main

import (
	"fmt"
	"go/ast"
	"reflect"
	"strings"
)

type verdict struct {
	made int
	// The matches that are still there, in the old tree.
	left []ast.Node
	// The parentheses that the new tree has and the old one lacks.
	added  []*ast.ParenExpr
	faults []string
}

func (v *verdict) add(other verdict) {
	v.made += other.made
	v.left = append(v.left, other.left...)
	v.added = append(v.added, other.added...)
	v.faults = append(v.faults, other.faults...)
}

// `warned` has the lines of the old file that there is a warning about.
func judgeFile(rule rule, old *file, text []byte, warned []int) (result verdict) {
	fault := func(line int, what string) {
		found := fmt.Sprintf("%s:%d: %s, with %s", old.path, line, what, rule.text)
		result.faults = append(result.faults, found)
	}
	new := old
	if string(text) != string(old.text) {
		var err error
		if new, err = parse(old.path, text); err != nil {
			fault(1, "a syntax error ("+err.Error()+")")
			return result
		}
	}

	comparison := comparison{rule: rule, furthest: old.tree.source}
	if !comparison.agree(old.tree, new.tree, &result) {
		fault(old.line(comparison.furthest.Pos()), "a wrong tree")
		return result
	}
	if !reflect.DeepEqual(old.comments, new.comments) {
		fault(1, "a lost or changed comment")
	}
	for _, match := range result.left {
		if !anyWithin(warned, old.line(match.Pos()), old.line(match.End())) {
			fault(old.line(match.Pos()), "a match that is neither rewritten nor reported")
		}
	}
	for _, parentheses := range result.added {
		if new.doesWithout(parentheses) {
			fault(new.line(parentheses.Pos()), "needless parentheses on this line of the result")
		}
	}
	return result
}

type comparison struct {
	rule rule
	// The last node of the old tree that was reached.
	furthest ast.Node
}

// Whether `new` is `old` with some of its matches rewritten.
func (c *comparison) agree(old, new *node, result *verdict) bool {
	if old.source == nil {
		return c.agreeAsTheyAre(old, new, result)
	}
	if old.source.Pos() > c.furthest.Pos() {
		c.furthest = old.source
	}
	rewritten := c.rule.apply(old)
	if rewritten == nil {
		return c.agreeAsTheyAre(old, new, result)
	}

	replacement := *rewritten
	if old.parentheses != nil {
		replacement.parentheses = old.parentheses
	}
	if attempt := (verdict{made: 1}); c.agree(&replacement, new, &attempt) {
		result.add(attempt)
		return true
	}
	result.left = append(result.left, old.source)
	return c.agreeAsTheyAre(old, new, result)
}

func (c *comparison) agreeAsTheyAre(old, new *node, result *verdict) bool {
	if old.label != new.label || len(old.children) != len(new.children) {
		return false
	}
	if old.parentheses == nil && new.parentheses != nil {
		result.added = append(result.added, new.parentheses)
	}
	for index, child := range old.children {
		if !c.agree(child, new.children[index], result) {
			return false
		}
	}
	return true
}

// Whether the file has the same tree without them. The text closes up, so that `(1).x` needs them.
func (f *file) doesWithout(parentheses *ast.ParenExpr) bool {
	open := f.positions.PositionFor(parentheses.Lparen, false).Offset
	close := f.positions.PositionFor(parentheses.Rparen, false).Offset
	// A comment would keep the number from the dot, but nobody should count on that.
	if _, isLiteral := parentheses.X.(*ast.BasicLit); isLiteral && strings.HasPrefix(string(f.text[close+1:]), " /*") {
		return false
	}
	text := string(f.text[:open]) + " " + string(f.text[open+1:close]) + string(f.text[close+1:])
	without, err := parse(f.path, []byte(text))
	return err == nil && without.tree.equals(f.tree)
}

func anyWithin(lines []int, first, last int) bool {
	for _, line := range lines {
		if first <= line && line <= last {
			return true
		}
	}
	return false
}
