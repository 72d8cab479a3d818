// Makes assertions say more when they fail, or say the same in fewer words.
//
// It assumes that the macros are the standard ones.

import "std:guards"

// A failure then shows both values. Assumes that they implement `Debug`.
let equal =
    rule `assert!($a == $b, $message...)` -> `assert_eq!($a, $b, $message...)`
    <+ rule `debug_assert!($a == $b, $message...)` -> `debug_assert_eq!($a, $b, $message...)`
example equal: `assert!(f(x) == 3, "for {x}");` => `assert_eq!(f(x), 3, "for {x}");`
example equal: `assert!(a == b && c);` => unchanged

// Likewise for values that must differ. Assumes the same.
let unequal =
    rule `assert!($a != $b, $message...)` -> `assert_ne!($a, $b, $message...)`
    <+ rule `debug_assert!($a != $b, $message...)` -> `debug_assert_ne!($a, $b, $message...)`
example unequal: `assert!(n != 0);` => `assert_ne!(n, 0);`
example unequal: `assert!(n > 0);` => unchanged

// A boolean is its own test. Assumes that the other side is a `bool`.
let equal_true =
    rule `assert_eq!($x, true, $message...)` -> `assert!($x, $message...)`
    <+ rule `assert_eq!(true, $x, $message...)` -> `assert!($x, $message...)`
example equal_true: `assert_eq!(v.is_empty(), true);` => `assert!(v.is_empty());`
example equal_true: `assert_eq!(found, Some(true));` => unchanged

// Likewise with `false`. Assumes the same.
let equal_false =
    rule `assert_eq!($x, false, $message...)` -> `assert!(!$x, $message...)`
    <+ rule `assert_eq!(false, $x, $message...)` -> `assert!(!$x, $message...)`
example equal_false: `assert_eq!(a < b, false);` => `assert!(!(a < b));`
example equal_false: `assert_ne!(a, b);` => unchanged

// An assertion that cannot hold is a panic. Assumes that the code after it is meant to be unreachable.
let always_fails = rule `assert!(false, $format, $arguments...)` -> `panic!($format, $arguments...)`
example always_fails: `assert!(false, "bad state {s}");` => `panic!("bad state {s}");`
example always_fails: `assert!(ok, "bad state");` => unchanged

// One that cannot fail checks nothing.
let never_fails = rule `assert!(true);` -> ``
example never_fails: `assert!(true); go();` => `go();`
example never_fails: `assert!(ready);` => unchanged

// An `if` that only panics is an assertion.
let manual_assert = rule stmt`if !$ok { panic!($format, $arguments...); }` -> `assert!($ok, $format, $arguments...);`
example manual_assert: `if !ready { panic!("too early"); }` => `assert!(ready, "too early");`
example manual_assert: `if !ready { log(); panic!("too early"); }` => unchanged

// `assert_eq!` cannot be used at compile time.
let asserts =
    fixpoint (outside constant (equal <+ unequal <+ equal_true <+ equal_false <+ always_fails <+ never_fails <+ manual_assert))
let main = asserts

example main: `assert!(done == true);` => `assert!(done);`
example main: `const fn f(n: u8) { assert!(n == 1); }` => unchanged
