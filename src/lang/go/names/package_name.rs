//! What an import path shows of a package whose source is not read.

use crate::lang::Name;

/// Only the standard library may have a first element without a dot, by convention.
pub fn looks_standard(path: &str) -> bool {
    !path
        .split('/')
        .next()
        .is_some_and(|first| first.contains('.'))
}

fn is_major_version(element: &str) -> bool {
    let number = element.strip_prefix('v').unwrap_or_default();
    // No module ends in these, but the packages of an API's versions do.
    !matches!(number, "" | "0" | "1") && number.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_in_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// The elements of a path from its end, without a last one like `v2`.
fn elements(path: &Name) -> impl Iterator<Item = &str> {
    let path = path.as_str();
    let unversioned = path
        .rsplit_once('/')
        .filter(|(_, last)| is_major_version(last));
    unversioned.map_or(path, |(start, _)| start).rsplit('/')
}

/// The name that Go's tools assume: `yaml` for `gopkg.in/yaml.v3`, `isatty` for `x/go-isatty/v2`.
pub fn assumed_name(path: &Name) -> Name {
    let element = elements(path).next().unwrap_or_default();
    let element = element.strip_prefix("go-").unwrap_or(element);
    element
        .split(|it| !is_in_name(it))
        .next()
        .unwrap_or_default()
        .into()
}

/// The other names that such packages are seen to have: `drive` for `api/drive/v1`, `lru` for
/// `golang-lru`.
pub fn other_names(path: &Name) -> Vec<Name> {
    let element = elements(path).next().unwrap_or_default();
    let words: Vec<_> = element.split(|it| !is_in_name(it)).collect();

    let mut names: Vec<Name> = path.as_str().rsplit('/').take(1).map(Name::from).collect();
    names.extend((0..words.len()).map(|first| words[first..].concat().as_str().into()));
    names.extend([words.join("_").as_str().into()]);
    names.extend(words.iter().rev().map(|&word| word.into()));
    names.extend(
        elements(path)
            .nth(1)
            .filter(|_| element == "v1")
            .map(Name::from),
    );
    names.retain(|name| *name != assumed_name(path));
    names
}

/// For a package whose name is taken: `cryptorand` for `crypto/rand`, `stderrors` for `errors`.
pub fn longer_name(path: &Name) -> Name {
    let outer = elements(path).nth(1).unwrap_or("std");
    let letters = outer.chars().filter(char::is_ascii_alphabetic);
    let outer: String = letters.map(|it| it.to_ascii_lowercase()).collect();
    format!("{outer}{}", assumed_name(path)).as_str().into()
}
