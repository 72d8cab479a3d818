//! A line of help for each name that no file defines.

pub struct Entry {
    /// It starts with the name.
    pub form: &'static str,
    pub meaning: &'static str,
}

pub fn entry(name: &str) -> Option<Entry> {
    let is_about_it = |(form, _): &&(&str, &str)| form.split(' ').next() == Some(name);
    let &(form, meaning) = ENTRIES.iter().find(is_about_it)?;
    Some(Entry { form, meaning })
}

#[rustfmt::skip]
const ENTRIES: &[(&str, &str)] = &[
    ("id", "Succeeds unchanged."),
    ("fail", "Fails."),
    ("seq a b", "`b` on the result of `a`."),
    ("choice a b", "`a` first. If it fails, or what follows fails, then `b`."),
    ("all s", "`s` on every child."),
    ("one s", "`s` on the first child where it succeeds."),
    ("some s", "`s` on each child where it succeeds. Fails if there is none."),
    ("test s", "Succeeds unchanged if `s` does."),
    ("not s", "Succeeds unchanged if `s` fails."),
    ("any_file s", "Succeeds unchanged if `s` does on some file of the run."),
    ("changed s", "`s`, failing unless the tree differs."),
    ("note \"TEXT\"", "Succeeds unchanged, and says so."),
    ("warn \"TEXT\"", "Succeeds unchanged, and reports a finding."),
    ("deny \"TEXT\"", "Succeeds unchanged, and reports a finding that fails the run."),
    ("is KIND", "Succeeds on that kind of node."),
    ("text \"REGEX\"", "Succeeds where the node's text holds a match."),
    ("pure", "Succeeds on code without calls, assignments or jumps."),
    ("attr `ATTRIBUTE`", "Succeeds on a node with that attribute."),
    ("has_type `TYPE`", "Succeeds on code whose type fits."),
    ("type_of", "Gives the code's exact type."),
    ("assume s", "Runs the test `s` under `--types`, and otherwise succeeds."),
    ("fold", "Gives the result of arithmetic on two integer literals."),
    ("replace \"REGEX\" \"TO\"", "Gives a name or a string literal with each match replaced."),
    ("snake_case", "Gives a name as in `snake_case`."),
    ("camel_case", "Gives a name as in `camelCase`."),
    ("pascal_case", "Gives a name as in `PascalCase`."),
    ("upper_case", "Gives a name as in `UPPER_CASE`."),
    ("ensure_use `PATH`", "Adds the import to a file or module, unless it is there."),
    ("fresh $tmp", "In a condition, binds the capture to a name that is not in use."),
    ("parent s", "Succeeds if `s` does on the node directly round this one."),
    ("original s", "Succeeds if `s` does on what the source has in this place."),
    ("binder s", "Succeeds if `s` does on the name that declares this variable."),
    ("edition \"YEAR\"", "Succeeds in a package of that edition or a later one."),
    ("supports \"VERSION\"", "Succeeds unless the package must build with an older compiler."),
    ("has_std", "Succeeds unless the package does without the standard library."),
    ("allowed \"LINT GROUP\"", "Succeeds where the code allows that lint or its group."),
    ("defines \"NAMES\"", "Succeeds if the package declares one of these names."),
    ("package_text \"REGEX\"", "Succeeds if a source file of the package holds a match."),
    ("reached_from \"NAMES\"", "Succeeds on the name of such a function, or of one that it calls."),
    ("use_of $x", "Succeeds on a name that reads the variable `$x`."),
    ("unused $x", "Succeeds on code that does not use the variable `$x`."),
    ("substitute $x $e", "Gives the code with `$e` in place of each use of the variable `$x`."),
];

#[test]
fn every_builtin_has_help() {
    let mut names: Vec<_> = crate::program::builtin_names().collect();
    names.retain(|name| entry(name).is_none());
    assert_eq!(names, [""; 0]);
}
