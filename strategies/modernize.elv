// Replaces what later editions and releases of Rust have outdated.
//
// Each rule stays out of a crate whose edition or `rust-version` is too old for its result.

import "std:guards"

// `try` is a keyword now. It said that its argument is a `Result`, which `?` does not.
let try_macro =
    rule `try!($e)` -> `$e?` where not (untyped <+ initialized untyped) $e
    ; supports "1.13" ; not (defines "try!") ; not (allowed "deprecated")
example try_macro: `let n = try!(a + b).len();` => `let n = (a + b)?.len();`
example try_macro: `let n = tri!(read());` => unchanged
example try_macro: `let all: Vec<u8> = try!(parts.map(parse).collect());` => unchanged
example try_macro: `macro_rules! r#try { ($e:expr) => { $e.unwrap() } } fn f() { r#try!(g()); }` => unchanged

// Those that the compiler does not offer unasked, and those that are only there to be linked.
let needs_declaring =
    text "^(std|core|alloc|test|proc_macro|self|rustc_\w+)$" <+ in_file (text "rustc_private|extern crate rustc_")
    <+ text "_(sys|src|rt)$|^panic_|alloc|link" ; not (package_text "\b$name::")

// From the 2018 edition on, crates are in scope without it. It stays if it has an attribute or a visibility, or if
// the package reaches the crate through it, as `crate::name` does.
let extern_crate =
    not (one (is attribute_item <+ is visibility_modifier))
    ; rule `extern crate $name;` -> ``
        where not needs_declaring $name, not (package_text "\w::(\{[^;]*\b)?$name\b") $name
    ; edition "2018" ; not (inside (is macro_invocation)) ; not (allowed "unused_extern_crates rust_2018_idioms")
example extern_crate: `extern crate rand; fn f() {}` => `fn f() {}`
example extern_crate: `#[macro_use] extern crate log;` => unchanged
example extern_crate: `extern crate alloc;` => unchanged
example extern_crate: `extern crate openssl_sys;` => unchanged
example extern_crate: `extern crate rustc_ast; extern crate thin_vec;` => unchanged
example extern_crate: `extern crate rand; mod dice { use crate::{rand, Die}; }` => unchanged

// `...` is an error from edition 2021.
let inclusive_range =
    rule pat`$low ... $high` -> pat`$low..=$high`
    ; supports "1.26" ; not (allowed "ellipsis_inclusive_range_patterns")
example inclusive_range: `match c { 'a'...'z' => 1, _ => 0 }` => `match c { 'a'..='z' => 1, _ => 0 }`
example inclusive_range: `match n { 0..9 => 1, _ => 0 }` => unchanged

let integer = text "^[iu](8|16|32|64|128|size)$"
let float = text "^f(32|64)$"

// A module or type of the package may hide the primitive type.
let primitive = not (package_text "\b(mod|type|struct|enum)\s+$name\b")
let unwanted_constant = supports "1.43" ; not (allowed "clippy::legacy_numeric_constants clippy::style")

using `use std;`
let library = match name`std`

// The limits are associated constants now.
let integer_limit =
    (rule `std::$t::MAX` -> `$t::MAX` where integer $t, primitive $t
     <+ rule `std::$t::MIN` -> `$t::MIN` where integer $t, primitive $t)
    ; unwanted_constant
example integer_limit: `n < std::u32::MAX` => `n < u32::MAX`
example integer_limit: `n > ::core::i8::MIN` => `n > i8::MIN`
example integer_limit: `n < limits::u32::MAX` => unchanged
example integer_limit: `#[clippy::msrv = "1.42"] const TOP: u32 = std::u32::MAX;` => unchanged

// So are the constants of floats.
let float_constant =
    rule `std::$t::$name` -> `$t::$name` where float $t, text "^[A-Z_0-9]+$" $name, primitive $t
    ; unwanted_constant
example float_constant: `x < std::f64::EPSILON` => `x < f64::EPSILON`
example float_constant: `x < std::f64::consts::PI` => unchanged
example float_constant: `mod f32 { pub const MAX: f32 = 1.0; } const TOP: f32 = std::f32::MAX;` => unchanged

// Clippy denies a comparison with a limit that can go only one way, once it can see that it is one.
let one_way_comparison =
    parent (match `$_ <= $_::max_value()` <+ match `$_ > $_::max_value()` <+ match `$_::max_value() >= $_`
            <+ match `$_::max_value() < $_` <+ match `$_ >= $_::min_value()` <+ match `$_ < $_::min_value()`
            <+ match `$_::min_value() <= $_` <+ match `$_::min_value() > $_`)

// The functions that stood in for those constants.
let limit_function =
    (rule `$t::max_value()` -> `$t::MAX` where integer $t, primitive $t
     <+ rule `$t::min_value()` -> `$t::MIN` where integer $t, primitive $t)
    ; unwanted_constant ; not one_way_comparison
example limit_function: `usize::max_value()` => `usize::MAX`
example limit_function: `T::max_value()` => unchanged
example limit_function: `n <= u64::max_value()` => unchanged

// Text has a start and an end; left and right depend on the script. Assumes a `str`.
let trim_side =
    (rule `$s.trim_left()` -> `$s.trim_start()` where a_string $s
     <+ rule `$s.trim_right()` -> `$s.trim_end()` where a_string $s
     <+ rule `$s.trim_left_matches($p)` -> `$s.trim_start_matches($p)` where a_string $s
     <+ rule `$s.trim_right_matches($p)` -> `$s.trim_end_matches($p)` where a_string $s)
    ; supports "1.30" ; not (allowed "deprecated")
    ; guess (not (defines "trim_left trim_right trim_left_matches trim_right_matches"))
example trim_side: `line.trim_right()` => `line.trim_end()`
example trim_side: `line.trim()` => unchanged
example trim_side: `impl Rope { fn trim_left(&self) {} fn tidy(&self) { self.trim_left() } }` => unchanged

// A field with its variable's name can be written once.
// rewrite: allow syntax-error
let field_shorthand =
    rule field`$name: $name` -> field`$name` where is field_identifier $name
    ; parent (is field_initializer_list) ; not in_macro_syntax
    ; supports "1.17" ; not (allowed "clippy::redundant_field_names clippy::style")
example field_shorthand: `Point { x: x, y: top }` => `Point { x, y: top }`
example field_shorthand: `Pair { 0: 0 }` => unchanged
example field_shorthand: `record!(Row { id: id })` => unchanged

// In a function's type, a lifetime that is left out means something else.
let elided = outside (is function_type <+ is dynamic_type <+ is macro_invocation) (rule type`&'static $t` -> type`&$t`)

// A reference in a constant or static is `'static` anyway. Not so in an associated constant, or in what a macro
// makes of it.
let static_lifetime =
    (rule `const $name: &'static $t = $v;` -> `const $name: &$u = $v;` where $u = elided $t
     <+ rule `static $name: &'static $t = $v;` -> `static $name: &$u = $v;` where $u = elided $t)
    ; not (parent (parent (is impl_item <+ is trait_item))) ; not in_macro_syntax
    ; supports "1.17" ; not (allowed "clippy::redundant_static_lifetimes clippy::style")
example static_lifetime: `pub const NAME: &'static str = "x";` => `pub const NAME: &str = "x";`
example static_lifetime: `const T: &'static [(&'static str, fn(&'static u8))] = &[];` => `const T: &[(&str, fn(&'static u8))] = &[];`
example static_lifetime: `fn name() -> &'static str { "x" }` => unchanged
example static_lifetime: `thread_local! { static NAME: &'static str = "x"; }` => unchanged

let modernize =
    generated
    <+ everywhere (try_macro <+ extern_crate <+ inclusive_range <+ integer_limit <+ float_constant <+ limit_function
                   <+ trim_side <+ field_shorthand <+ static_lifetime)
let main = modernize

example main: `try!(try!(open(p)).read(std::u8::MAX))` => `open(p)?.read(u8::MAX)?`
example main: `impl<'a> S<'a> { const N: &'static str = ""; }` => unchanged
example main: ```
    // @generated
    const N: &'static str = "";
``` => unchanged
