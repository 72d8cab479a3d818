package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"reflect"
	"sort"
	"strings"
)

// A node of go/ast, without positions, comments and grouping parentheses.
type node struct {
	// Its type, and what else it has that is no node.
	label    string
	children []*node
	source   ast.Node
	// The outermost parentheses round it, if it has any.
	parentheses *ast.ParenExpr
}

type file struct {
	path      string
	text      []byte
	positions *token.FileSet
	tree      *node
	// Sorted.
	comments []string
}

// The positions that also say whether a token is there, and the fields that say nothing.
var (
	marks   = map[string]bool{"Assign": true, "Ellipsis": true}
	ignored = map[string]bool{
		"Comment": true, "Comments": true, "Doc": true, "Implicit": true, "Imports": true,
		"Obj": true, "Scope": true, "Unresolved": true,
	}
)

func parse(path string, text []byte) (*file, error) {
	positions := token.NewFileSet()
	mode := parser.ParseComments | parser.SkipObjectResolution
	syntax, err := parser.ParseFile(positions, path, text, mode)
	if err != nil {
		return nil, err
	}

	var comments []string
	for _, group := range syntax.Comments {
		for _, comment := range group.List {
			comments = append(comments, strings.Join(strings.Fields(comment.Text), " "))
		}
	}
	sort.Strings(comments)
	return &file{path, text, positions, convert(reflect.ValueOf(syntax)), comments}, nil
}

// Whatever a `//line` comment says.
func (f *file) line(position token.Pos) int {
	return f.positions.PositionFor(position, false).Line
}

var absent = &node{}

func convert(value reflect.Value) *node {
	if value.Kind() == reflect.Slice {
		list := &node{label: "list"}
		for index := 0; index < value.Len(); index++ {
			list.children = append(list.children, convert(value.Index(index)))
		}
		return list
	}
	if value.IsNil() {
		return absent
	}

	source := value.Interface().(ast.Node)
	if parentheses, ok := source.(*ast.ParenExpr); ok {
		inner := convert(reflect.ValueOf(parentheses.X))
		inner.parentheses = parentheses
		return inner
	}

	fields := reflect.ValueOf(source).Elem()
	converted := &node{label: fields.Type().Name(), source: source}
	for index := 0; index < fields.NumField(); index++ {
		converted.addField(fields.Type().Field(index).Name, fields.Field(index))
	}
	return converted
}

func (n *node) addField(name string, field reflect.Value) {
	position, isPosition := field.Interface().(token.Pos)
	switch kind := field.Kind(); {
	case ignored[name]:
	case isPosition:
		if marks[name] && position.IsValid() {
			n.label += " " + name
		}
	case kind == reflect.Interface || kind == reflect.Pointer || kind == reflect.Slice:
		n.children = append(n.children, convert(field))
	default:
		n.label += fmt.Sprint(" ", field.Interface())
	}
}

func (n *node) equals(other *node) bool {
	if n.label != other.label || len(n.children) != len(other.children) {
		return false
	}
	for index, child := range n.children {
		if !child.equals(other.children[index]) {
			return false
		}
	}
	return true
}
