//! Macros that are defined elsewhere in a workspace, and the count of what is not entered.

use crate::support::Sandbox;

const PRODUCT: &str = "rule `$a * $b` -> `mul($a, $b)`";
const GRID: &str = "#[macro_export]\nmacro_rules! grid { ($w:literal * $h:literal) => {}; }\n";
const CALLER: &str = "fn f() { shapes::grid!(2 * 3); }\n";

fn workspace(members: &str) -> Sandbox {
    let package = |name| format!("[package]\nname = \"{name}\"\nversion = \"0.1.0\"\n");
    Sandbox::new()
        .with("Cargo.toml", format!("[workspace]\nmembers = {members}\n"))
        .with("shapes/Cargo.toml", package("shapes"))
        .with("shapes/src/lib.rs", GRID)
        .with("app/Cargo.toml", package("app"))
        .with("app/src/lib.rs", CALLER)
}

#[test]
fn a_macro_of_another_member_keeps_its_syntax() {
    let sandbox = workspace(r#"["app", "shapes"]"#);
    let output = sandbox.run(&["-e", PRODUCT, "--write", "app"]);
    output.exits(0).says("would change the syntax of `grid!`");
    assert_eq!(sandbox.read("app/src/lib.rs"), CALLER);
}

#[test]
fn a_macro_outside_the_workspace_is_not_known() {
    let sandbox = workspace(r#"["app"]"#);
    sandbox.run(&["-e", PRODUCT, "--write", "app"]).exits(0);
    let rewritten = CALLER.replace("2 * 3", "mul(2, 3)");
    assert_eq!(sandbox.read("app/src/lib.rs"), rewritten);
}

#[test]
fn the_count_changes_nothing_else() {
    let source = "/// ```\n/// f(\"a\", b\n///     * c);\n/// ```\nmacro_rules! m { () => { $a * 2 * 3 }; }\n";
    let sandbox = Sandbox::new().with("a.rs", source);

    let counted = sandbox.run(&["-e", PRODUCT, "--exit-code"]).exits(0);
    let counted = counted.says("2 matches in `macro_rules!` bodies and 1 match in doc tests");
    assert_eq!(counted.stdout, "");

    let unfiltered = sandbox.run(&["-e", PRODUCT, "--no-prefilter"]).exits(0);
    assert_eq!(unfiltered.stderr, counted.stderr);
}
