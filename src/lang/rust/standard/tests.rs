//! Look-ups, and the compiler's opinion of the table.

use std::fmt::Write;
use std::process::Command;

use super::table::TABLE;
use super::{Home, StandardItem, has_traits, members, prelude};
use crate::lang::Name;
use crate::lang::rust::manifest::Edition;

fn path(text: &str) -> Vec<Name> {
    text.split_terminator("::").map(Name::from).collect()
}

fn written(item: &StandardItem) -> String {
    let home = match item.home {
        Home::Core => "core",
        Home::Alloc => "alloc",
        Home::Std => "std",
    };
    let segments: Vec<_> = item.path.iter().map(Name::as_str).collect();
    format!("{home}::{}", segments.join("::"))
}

fn shown(items: &[StandardItem]) -> String {
    let show = |item: &StandardItem| format!("{:?} {}", item.kind, written(item));
    items.iter().map(show).collect::<Vec<_>>().join(", ")
}

#[test]
fn members_have_their_usual_paths() {
    for (container, name, expected) in [
        ("", "vec", Some("Module alloc::vec, Macro alloc::vec")),
        ("cmp", "min", Some("Value core::cmp::min")),
        ("cmp", "mi", Some("")),
        (
            "cmp::Ordering",
            "Less",
            Some("Variant core::cmp::Ordering::Less"),
        ),
        (
            "collections::hash_map",
            "HashMap",
            Some("Type std::collections::HashMap"),
        ),
        ("io::prelude", "Read", Some("Trait std::io::Read")),
        (
            "os::unix::prelude",
            "RawFd",
            Some("Type std::os::fd::RawFd"),
        ),
        ("os", "freebsd", None),
        ("vec::Vec", "new", None),
        ("arch::x86", "__m128", None),
    ] {
        let found = members(&path(container), &name.into());
        assert_eq!(found.as_deref().map(shown).as_deref(), expected);
    }

    assert!(has_traits(&path("io::prelude")));
    assert!(!has_traits(&path("mem")));
}

#[test]
fn the_prelude_depends_on_the_edition() {
    for (name, edition, expected) in [
        ("Some", Edition::E2015, "Variant core::option::Option::Some"),
        ("Debug", Edition::E2018, "Macro core::fmt::Debug"),
        ("vec", Edition::E2018, "Macro alloc::vec"),
        ("println", Edition::E2024, "Macro std::println"),
        ("TryFrom", Edition::E2018, ""),
        ("TryFrom", Edition::E2021, "Trait core::convert::TryFrom"),
        ("Future", Edition::E2021, ""),
        ("Future", Edition::E2024, "Trait core::future::Future"),
    ] {
        assert_eq!(shown(&prelude(&name.into(), edition)), expected);
    }
}

/// The 95 of `… 1.95.0 …`.
fn minor_version(text: &str) -> u32 {
    text.split('.').nth(1).unwrap().parse().unwrap()
}

/// Every path of the table that this platform has, or a few old ones if the compiler is older.
fn paths_to_judge() -> Vec<String> {
    let version = Command::new("rustc").arg("--version").output().unwrap();
    if minor_version(&String::from_utf8_lossy(&version.stdout)) < minor_version(TABLE) {
        let old = ["collections::hash_map::HashMap", "io::prelude::Read"];
        return old.map(String::from).into();
    }

    let mut paths = Vec::new();
    for line in TABLE.lines().filter(|line| line.starts_with("std")) {
        let (container, entries) = line.split_once(' ').unwrap_or((line, ""));
        let names = entries.split(' ').filter_map(|entry| entry.split_once(':'));
        paths.extend(names.map(|(name, _)| format!("{container}::{name}").replace("std::", "")));
    }

    let is_here = |path: &str| match path.split("::").collect::<Vec<_>>()[..] {
        ["os", "fd" | "unix", ..] => cfg!(unix),
        ["os" | "arch", _, ..] => false,
        // Only `core` has it.
        ["panic", "PanicMessage"] => false,
        _ => true,
    };
    paths.retain(|path| is_here(path));
    paths
}

/// A name that two globs bring in is ambiguous unless both mean the same item.
#[test]
fn the_compiler_finds_one_item_at_each_path_and_its_usual_path() {
    let mut code = String::from("#![allow(warnings)] #![deny(ambiguous_glob_imports)]\n");
    code.push_str("extern crate alloc;\n");
    for (number, listed) in paths_to_judge().iter().enumerate() {
        let mut container = path(listed);
        let name = container.pop().unwrap();
        let items = members(&container, &name).unwrap();
        assert!(!items.is_empty(), "{listed}");

        // `core` has its own of these.
        let usual = match name.as_str() {
            "panic" | "PanicInfo" => written(&items[0]).replace("core::", "std::"),
            _ if items[0].kind == crate::lang::ItemKind::Module => format!("std::{listed}"),
            _ => written(&items[0]),
        };
        let line = format!(
            "mod m{number} {{ mod a {{ pub use std::{listed} as X; }} \
             mod b {{ pub use {usual} as X; }} \
             use self::{{a::*, b::*, X as Y}}; }}"
        );
        writeln!(code, "{}", line.replace("::try ", "::r#try ")).unwrap();
    }

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("lib.rs"), code).unwrap();
    let output = Command::new("rustc")
        .args([
            "--edition=2021",
            "--crate-type=lib",
            "--emit=metadata",
            "lib.rs",
        ])
        .current_dir(folder.path())
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}
