//! Name resolution on generated module trees, as judged by rustc.
//!
//! Each function returns its own number, so a program's output shows what each call resolved to.

use std::collections::BTreeSet;
use std::fmt::Write;

use proptest::prelude::*;
use proptest::sample::select;
use testkit::seeded::check;

use crate::support::{Sandbox, output_of};

/// How many trees one program holds, since a build costs the same for one or many.
const TREES: usize = 40;

const LIBRARY: &str = "
mod old { pub fn pick() -> u8 { 1 } }
mod new { pub fn pick() -> u8 { 2 } pub fn choose() -> u8 { 2 } }
mod other { pub fn pick() -> u8 { 3 } }
";

const USING: &str = "using `use crate::{new::{choose, pick as new}, old::{self, pick}};`";

/// Each rule, and what a call that gave 1 gives after it.
const RULES: [(&str, char); 6] = [
    ("rule `pick()` -> `choose()`", '2'),
    ("rule `pick()` -> `7`", '7'),
    ("rule name`pick` -> name`choose`", '2'),
    ("rule name`pick` -> name`new`", '2'),
    ("rule name`pick` -> name`select`", '1'),
    ("rule name`old` -> name`former`", '1'),
];

/// How a module comes by the name `pick`.
#[derive(Clone, Copy, Debug)]
enum Source {
    Declared,
    Imported(&'static str),
    /// Through an alias, and then back under its name.
    Aliased,
    /// Through an import of its module.
    ByModule,
    Glob(&'static str),
    GlobOfParent,
    FromParent,
}

#[derive(Clone, Copy, Debug)]
enum Call {
    Plain,
    BySelf,
    Full(&'static str),
    InMacro,
    BesideLocal,
    BesideNewName,
    BlockImport(&'static str),
    BlockItem,
}

#[derive(Clone, Debug)]
struct Module {
    source: Source,
    is_public: bool,
    has_file: bool,
    calls: Vec<Call>,
}

/// Each module is within the one before.
fn tree() -> impl Strategy<Value = Vec<Module>> {
    let library = || select(&["old", "old", "other"][..]);
    let source = prop_oneof![
        Just(Source::Declared),
        library().prop_map(Source::Imported),
        Just(Source::Aliased),
        Just(Source::ByModule),
        library().prop_map(Source::Glob),
        Just(Source::GlobOfParent),
        Just(Source::GlobOfParent),
        Just(Source::FromParent),
    ];
    let call = prop_oneof![
        Just(Call::Plain),
        Just(Call::BySelf),
        library().prop_map(Call::Full),
        Just(Call::InMacro),
        Just(Call::BesideLocal),
        Just(Call::BesideNewName),
        library().prop_map(Call::BlockImport),
        Just(Call::BlockItem),
    ];
    let calls = prop::collection::vec(call, 0..3);
    let module = (source, prop::bool::weighted(0.25), any::<bool>(), calls).prop_map(
        |(source, is_public, has_file, calls)| Module {
            source,
            is_public,
            has_file,
            calls,
        },
    );
    prop::collection::vec(module, 1..4)
}

impl Module {
    fn imports(&self) -> String {
        // A re-export is never removed.
        let visibility = if self.is_public {
            "#[allow(unused_imports)]\npub "
        } else {
            ""
        };
        match self.source {
            Source::Declared => "pub fn pick() -> u8 { 4 }".to_owned(),
            Source::Imported(from) => format!("{visibility}use crate::{from}::pick;"),
            Source::Aliased => {
                "use crate::old::pick as alias;\nuse self::alias as pick;".to_owned()
            }
            Source::ByModule => "use crate::old;\nuse old::pick;".to_owned(),
            Source::Glob(from) => format!("{visibility}use crate::{from}::*;"),
            Source::GlobOfParent => "use super::*;".to_owned(),
            Source::FromParent => "use super::pick;".to_owned(),
        }
    }
}

impl Call {
    fn text(self) -> String {
        match self {
            Self::Plain => "pick()".to_owned(),
            Self::BySelf => "self::pick()".to_owned(),
            Self::Full(from) => format!("crate::{from}::pick()"),
            Self::InMacro => "vec![pick()][0]".to_owned(),
            Self::BesideLocal => "{ let pick = || 5; pick() }".to_owned(),
            Self::BesideNewName => "{ let choose = 0; choose + pick() }".to_owned(),
            Self::BlockImport(from) => format!("{{ use crate::{from}::pick; pick() }}"),
            Self::BlockItem => "{ fn pick() -> u8 { 6 } pick() }".to_owned(),
        }
    }
}

/// Writes the files of `modules` under `folder`, and gives the declaration of the first.
fn declare(sandbox: &Sandbox, folder: &str, name: &str, modules: &[Module]) -> String {
    let [module, inner @ ..] = modules else {
        return format!("mod {name} {{ pub fn show() {{}} }}\n");
    };
    let folder = format!("{folder}/{name}");
    let mut body = module.imports() + "\npub fn show() {\n";
    for call in &module.calls {
        writeln!(body, "    print!(\"{{}}\", {});", call.text()).unwrap();
    }
    body += "    inner::show();\n}\n";
    body += &declare(sandbox, &folder, "inner", inner);

    if module.has_file {
        sandbox.write(format!("{folder}.rs"), body);
        format!("mod {name};\n")
    } else {
        format!("mod {name} {{\n{body}}}\n")
    }
}

fn program(trees: &[Vec<Module>]) -> Sandbox {
    let sandbox = Sandbox::new().with(
        "Cargo.toml",
        "[package]\nname = \"p\"\nedition = \"2021\"\n",
    );
    let mut root = format!("{LIBRARY}#[allow(unused_imports)]\nuse other::pick;\n");
    let mut main = String::new();
    for (number, modules) in trees.iter().enumerate() {
        let mut modules = modules.clone();
        modules[0].has_file = true;
        root += &declare(&sandbox, "src", &format!("t{number}"), &modules);
        writeln!(main, "    t{number}::show();\n    println!();").unwrap();
    }
    sandbox.with("src/main.rs", format!("{root}fn main() {{\n{main}}}\n"))
}

struct Build {
    output: String,
    /// The numbers of the trees that have one.
    with_unused_imports: BTreeSet<usize>,
}

fn build(sandbox: &Sandbox) -> Build {
    let args = [
        "--edition=2021",
        "-Adead_code",
        "--error-format=short",
        "src/main.rs",
        "-o",
        "p",
    ];
    let built = output_of(sandbox.command("rustc").args(args), b"").exits(0);
    let output = output_of(&mut sandbox.command(sandbox.path("p")), b"").exits(0);
    let tree = |warning: &str| {
        let number = warning.strip_prefix("src/t")?.split(['/', '.']).next();
        number?.parse().ok()
    };
    Build {
        output: output.stdout,
        with_unused_imports: built.stderr.lines().filter_map(tree).collect(),
    }
}

#[test]
fn every_call_of_the_item_changes_and_no_other() {
    let trees = prop::collection::vec(tree(), TREES).no_shrink();
    check(1, trees, |trees| {
        let before = build(&program(&trees));
        for (rule, instead) in RULES {
            let sandbox = program(&trees);
            let strategy = format!("{USING} {rule}");
            let skipping = sandbox.run(&["-e", &strategy]);
            let parsing = sandbox.run(&["-e", &strategy, "--no-prefilter", "--write"]);
            prop_assert_eq!(&skipping.stdout, &parsing.stdout, "{}", rule);
            prop_assert!(!skipping.stdout.is_empty(), "{rule}: {}", skipping.stderr);

            let after = build(&sandbox);
            let wanted = before.output.replace('1', &instead.to_string());
            prop_assert_eq!(after.output, wanted, "{}\n{}", rule, skipping.stdout);

            let mut unused = after
                .with_unused_imports
                .difference(&before.with_unused_imports);
            let tree = unused.next().map(|&number| (number, &trees[number]));
            prop_assert!(tree.is_none(), "{rule}: {tree:?}\n{}", skipping.stdout);
        }
        Ok(())
    });
}
