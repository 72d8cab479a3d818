// Makes assertions say more when they fail, or say the same in fewer words.
//
// It stays out of constants, and out of packages that define one of the macros themselves.

import "std:guards"

// A test may expect the very words that a failure has now.
let standard =
    not (inside constant) ; not (defines "assert! assert_eq! assert_ne! debug_assert! debug_assert_eq! debug_assert_ne! panic!")
    ; not (package_text "expected\s*=\s*.assertion\b")

// Before the 2021 edition, the lone message of an `assert!` is no format string. That of an `assert_eq!` is one.
let lone_message = original (match `$_!($_, $message)` where (not (is string_literal) <+ text "[{}]") $message)
let same_message = edition "2021" <+ not lone_message

// What a literal, a length or a number is compared with has `Debug` too.
let plain_value =
    literal <+ match `-$n` where literal $n <+ match `$_.len()` <+ match `$_.count()`
    <+ match `$_ as $t` where is primitive_type $t <+ declared_as (is primitive_type) <+ initialized literal

// Otherwise the code may show a type that can be compared and not printed.
let lacks_debug =
    (is struct_item <+ is enum_item) ; not (attr `derive($..., Debug, $...)`)
    ; one (is type_identifier ; not (package_text "Debug for $name\b")
           ; (parent (attr `derive($..., PartialEq, $...)`) <+ package_text "PartialEq(<.*>)? for $name\b"))

// Tests mostly compare public types. Elsewhere, one whose `PartialEq` is written by hand may be in any other file.
let may_lack_debug =
    generic <+ in_file (has_item lacks_debug) <+ not (inside test_code) ; package_text "\bPartialEq(<.*>)? for"
let printable = guess (original (one (one (one plain_value))) <+ not may_lack_debug)

// `assert_eq!` takes references, which a packed field or a `static mut` does not allow.
let shown =
    not (is boolean_literal)
    ; not (is field_expression ; package_text "repr\([^)]*packed" <+ package_text "static\s+mut\s+$name\b")
    ; a_debug_value

// A failure then shows both values. Assumes that they implement `Debug`.
let equal =
    (rule `assert!($a == $b, $message...)` -> `assert_eq!($a, $b, $message...)` where shown $a, shown $b
     <+ rule `debug_assert!($a == $b, $message...)` -> `debug_assert_eq!($a, $b, $message...)` where shown $a, shown $b)
    ; standard ; same_message ; printable
example equal: `assert!(f(x) == 3, "for {x}");` => `assert_eq!(f(x), 3, "for {x}");`
example equal: `assert!(a == b && c);` => unchanged
example equal: `fn f<T: PartialEq>(a: T, b: T) { assert!(a == b); }` => unchanged
example equal: `#[derive(PartialEq)] enum Mode { Fast } fn f(m: Mode) { assert!(m == Mode::Fast); }` => unchanged
example equal: `impl PartialEq for Cursor {} fn f() { assert!(next == after); }` => unchanged
example equal: `#[repr(packed)] struct Header { size: u32 } fn f(h: Header) { assert!(h.size == 1); }` => unchanged
example equal: `#[should_panic(expected = "assertion failed")] fn t() { assert!(f() == 1); }` => unchanged
example equal: `macro_rules! assert_eq { ($a:expr, $b:expr) => {} } fn f() { assert!(n == 1); }` => unchanged

// Likewise for values that must differ. Assumes the same.
let unequal =
    (rule `assert!($a != $b, $message...)` -> `assert_ne!($a, $b, $message...)` where shown $a, shown $b
     <+ rule `debug_assert!($a != $b, $message...)` -> `debug_assert_ne!($a, $b, $message...)` where shown $a, shown $b)
    ; standard ; same_message ; printable
example unequal: `assert!(n != 0);` => `assert_ne!(n, 0);`
example unequal: `assert!(n > 0);` => unchanged

let unwanted_comparison =
    standard ; not (allowed "clippy::bool_assert_comparison clippy::style")
    ; (edition "2021" <+ not (original (match `$_!($_, $_, $message)` where text "[{}]" $message)))

// An assertion of a constant trips another lint.
let variable = not (literal <+ match `cfg!($...)` <+ text "^(\w+::)*[A-Z_0-9]+$")

// A boolean is its own test. Assumes that the other side is a `bool`.
let equal_true =
    (rule `assert_eq!($x, true, $message...)` -> `assert!($x, $message...)` where variable $x, boolean $x
     <+ rule `assert_eq!(true, $x, $message...)` -> `assert!($x, $message...)` where variable $x, boolean $x
     <+ rule `assert!($x == true, $message...)` -> `assert!($x, $message...)` where variable $x, boolean $x)
    ; unwanted_comparison
example equal_true: `assert_eq!(v.is_empty(), true);` => `assert!(v.is_empty());`
example equal_true: `assert_eq!(found, Some(true));` => unchanged
example equal_true: `assert_eq!(doc["on"], true);` => unchanged
example equal_true: `impl PartialEq<bool> for Json {} fn t() { assert_eq!(load(), true); }` => unchanged
example equal_true: `assert_eq!(STRICT, true);` => unchanged
example equal_true: `#[allow(clippy::bool_assert_comparison)] fn t() { assert_eq!(ok, true); }` => unchanged

// Likewise with `false`. Assumes the same.
let equal_false =
    (rule `assert_eq!($x, false, $message...)` -> `assert!($y, $message...)` where variable $x, boolean $x, $y = negated $x
     <+ rule `assert_eq!(false, $x, $message...)` -> `assert!($y, $message...)` where variable $x, boolean $x, $y = negated $x
     <+ rule `assert!($x == false, $message...)` -> `assert!($y, $message...)` where variable $x, boolean $x, $y = negated $x)
    ; unwanted_comparison
example equal_false: `assert_eq!(a && b, false);` => `assert!(!(a && b));`
example equal_false: `assert_eq!(user.is_some(), false);` => `assert!(user.is_none());`
example equal_false: `assert_eq!("false".parse().unwrap(), false);` => unchanged
example equal_false: `assert_ne!(a, b);` => unchanged

let unwanted_constant = standard ; not (allowed "clippy::assertions_on_constants clippy::style")

// An assertion that cannot hold is a panic. Code after it would become unreachable, so there it stays.
let always_fails =
    rule `assert!(false, $format, $arguments...)` -> `panic!($format, $arguments...)`
    ; unwanted_constant ; not (parent (parent (match `{ $...; assert!(false, $...); $_; $... }`)))
example always_fails: `assert!(false, "bad state {s}");` => `panic!("bad state {s}");`
example always_fails: `assert!(ok, "bad state");` => unchanged
example always_fails: `assert!(false, "bad state"); go();` => unchanged

// One that cannot fail checks nothing. Alone in its block, it stands for a branch that is meant to pass.
let never_fails = rule `assert!(true);` -> `` ; unwanted_constant ; not (parent (match `{ assert!(true); }`))
example never_fails: `assert!(true); go();` => `go();`
example never_fails: `assert!(ready);` => unchanged
example never_fails: `if ok { assert!(true); } else { fail(); }` => unchanged

// An `if` that only panics is an assertion. Assumes that the test is a `bool`, and no reference to one.
let manual_assert =
    rule stmt`if !$ok { panic!($format, $arguments...); }` -> `assert!($ok, $format, $arguments...);`
        where variable $ok, guess (not reference) $ok, a_bool $ok
    ; standard ; not commented ; not (allowed "clippy::manual_assert clippy::pedantic")
example manual_assert: `if !ready { panic!("too early"); }` => `assert!(ready, "too early");`
example manual_assert: `if !ready { log(); panic!("too early"); }` => unchanged
example manual_assert: `fn f(ready: &bool) { if !ready { panic!("too early"); } }` => unchanged
example manual_assert: `if !cfg!(unix) { panic!("not here"); }` => unchanged

let asserts =
    generated
    <+ fixpoint (everywhere (equal <+ unequal <+ equal_true <+ equal_false <+ always_fails <+ never_fails <+ manual_assert))
let main = asserts

example main: `assert!(done == true);` => `assert!(done);`
example main: `const fn f(n: u8) { assert!(n == 1); }` => unchanged
