// Needs review: rules that are right for some types and break the build for others.
//
// Run it with `--interactive`, or run it and then the compiler.

import "std:guards"

// `first` says what is meant. Assumes a slice or a `Vec`: a map or a `VecDeque` has no `first`.
let get_first = rule `$v.get(0)` -> `$v.first()`
example get_first: `args.get(0)` => `args.first()`
example get_first: `args.get(1)` => unchanged

// So does `last`, which cannot underflow. Assumes a slice or a `Vec`.
let get_last = rule `$v.get($v.len() - 1)` -> `$v.last()` where pure $v
example get_last: `v.get(v.len() - 1)` => `v.last()`
example get_last: `v.get(w.len() - 1)` => unchanged

// The value is not wanted. Assumes a map: a set has `contains`, and a slice has neither.
let contains_key = rule `$m.get($k).is_some()` -> `$m.contains_key($k)`
example contains_key: `ages.get(name).is_some()` => `ages.contains_key(name)`
example contains_key: `ages.get(name).unwrap()` => unchanged

// The length is known without counting. Assumes that the collection has `len`.
let iter_count = rule `$v.iter().count()` -> `$v.len()`
example iter_count: `v.iter().count()` => `v.len()`
example iter_count: `v.iter().filter(p).count()` => unchanged

// One call copies a slice. Assumes a slice or a `Vec`.
let to_vec = rule `$v.iter().cloned().collect::<Vec<_>>()` -> `$v.to_vec()`
example to_vec: `v.iter().cloned().collect::<Vec<_>>()` => `v.to_vec()`
example to_vec: `v.iter().cloned().collect::<HashSet<_>>()` => unchanged

// A field's test has an opposite too. Assumes an `Option`, not a wrapper that has only one of the two.
let field_is_some = rule `!$o.is_some()` -> `$o.is_none()` <+ rule `!$o.is_none()` -> `$o.is_some()`
example field_is_some: `!self.user.is_some()` => `self.user.is_none()`
example field_is_some: `!self.user.is_some_and(p)` => unchanged

// The panic then shows the error. Assumes that the error implements `Debug`.
let ok_expect = rule `$r.ok().expect($message)` -> `$r.expect($message)`
example ok_expect: `open(p).ok().expect("no file")` => `open(p).expect("no file")`
example ok_expect: `open(p).err().expect("a file")` => unchanged

// It reads as a question. Assumes an `Option`, and Rust 1.70 or later.
let is_some_and = rule `$o.map_or(false, $p)` -> `$o.is_some_and($p)`
example is_some_and: `n.map_or(false, |n| n > 1)` => `n.is_some_and(|n| n > 1)`
example is_some_and: `n.map_or(true, |n| n > 1)` => unchanged

// The place is written once. Assumes that its type has the compound operator.
let compound_assignment =
    rule `$a = $a + $b` -> `$a += $b` where pure $a <+ rule `$a = $a - $b` -> `$a -= $b` where pure $a
    <+ rule `$a = $a * $b` -> `$a *= $b` where pure $a
example compound_assignment: `total = total + n;` => `total += n;`
example compound_assignment: `v[next()] = v[next()] + 1;` => unchanged

// This is what `?` does. Assumes that the error type can still be inferred.
let match_question_mark =
    rule `match $r { Ok($v) => $v, Err($e) => return Err($e) }` -> `$r?` where is identifier $v, is identifier $e
example match_question_mark: `let n = match read() { Ok(n) => n, Err(e) => return Err(e) };` => `let n = read()?;`
example match_question_mark: `let n = match read() { Ok(n) => n, Err(e) => return Err(wrap(e)) };` => unchanged

// The variable adds nothing. Assumes that no temporary in the value borrows a local.
let let_and_return = rule `{ $before...; let $x = $value; $x }` -> `{ $before...; $value }` where is identifier $x
example let_and_return: `fn f() -> u8 { go(); let n = g(); n }` => `fn f() -> u8 { go(); g() }`
example let_and_return: `fn f() -> u8 { let n: u8 = g(); n }` => unchanged

let defines_what_it_introduces = function_named (text "^(first|last|contains_key|len|to_vec|is_some|is_none|is_some_and|(add|sub|mul)_assign)$")

let review =
    outside (constant <+ defines_what_it_introduces)
        (get_first <+ get_last <+ contains_key <+ iter_count <+ to_vec <+ field_is_some <+ ok_expect <+ is_some_and
         <+ compound_assignment <+ match_question_mark <+ let_and_return)
let main = review

example main: `fn add_assign(&mut self, n: u8) { *self = *self + n; }` => unchanged
