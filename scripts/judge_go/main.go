// Judges rewrite's Go against go/parser, on any folder:
//
//	go run -C scripts/judge_go . "$PWD/target/release/rewrite" /absolute/folder
//
// For each rule it rewrites a copy of the folder, applies the same rule to go/parser's trees, and
// compares. It exits with 1 if a file has a fault.
package main

import (
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// Where a diagnostic points.
var place = regexp.MustCompile(`(?m)^ *--> (.*):(\d+):\d+$`)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: judge_go PROGRAM FOLDER")
	}
	program := os.Args[1]
	files, invalid := readFolder(os.Args[2])
	fmt.Printf("%d files, without %d that go/parser rejects\n\n", len(files), invalid)

	fmt.Println("| Rule | Files changed | Made | Reported | Faults |\n|---|---|---|---|---|")
	var faults []string
	for _, rule := range rules {
		total, changed := judgeRule(program, rule, files)
		fmt.Printf("| %s | %d | %d | %d | %d |\n",
			rule.text, changed, total.made, len(total.left), len(total.faults))
		faults = append(faults, total.faults...)
	}

	for _, fault := range faults {
		fmt.Println(fault)
	}
	if len(faults) > 0 {
		os.Exit(1)
	}
}

// Gives the valid files, and the number of the others.
func readFolder(folder string) (files []*file, invalid int) {
	check(filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !strings.HasSuffix(path, ".go") {
			return err
		}
		text, err := os.ReadFile(path)
		if parsed, syntaxError := parse(path, text); syntaxError == nil {
			files = append(files, parsed)
		} else {
			log.Print(syntaxError)
			invalid++
		}
		return err
	}))
	return files, invalid
}

func judgeRule(program string, rule rule, files []*file) (total verdict, changed int) {
	copies, err := os.MkdirTemp("", "judge")
	check(err)
	defer os.RemoveAll(copies)
	nameOf := func(index int) string { return strconv.Itoa(index) + ".go" }
	for index, file := range files {
		check(os.WriteFile(filepath.Join(copies, nameOf(index)), file.text, 0o644))
	}

	warned := run(program, rule, copies)
	for index, old := range files {
		text, err := os.ReadFile(filepath.Join(copies, nameOf(index)))
		check(err)
		if string(text) != string(old.text) {
			changed++
		}
		total.add(judgeFile(rule, old, text, warned[nameOf(index)]))
	}
	return total, changed
}

// Rewrites the folder. Gives the lines that there is a warning about, by the file's name.
func run(program string, rule rule, folder string) map[string][]int {
	command := exec.Command(program, "--lang", "go", "--write", "-e", "rule "+rule.text, ".")
	command.Dir = folder
	output, err := command.CombinedOutput()
	if err != nil {
		log.Fatalf("%s: %v\n%s", rule.text, err, output)
	}

	warned := map[string][]int{}
	for _, found := range place.FindAllStringSubmatch(string(output), -1) {
		name := filepath.Base(found[1])
		line, _ := strconv.Atoi(found[2])
		warned[name] = append(warned[name], line)
	}
	return warned
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
