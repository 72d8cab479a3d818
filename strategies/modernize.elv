// Replaces what later editions and releases of Rust have outdated.
//
// It assumes edition 2018 or later, and Rust 1.43 or later.

// `try` is a keyword now. Assumes that `try!` is the standard macro.
let try_macro = rule `try!($e)` -> `$e?`
example try_macro: `let n = try!(a + b).len();` => `let n = (a + b)?.len();`
example try_macro: `let n = tri!(read());` => unchanged

// Crates are in scope without it. Assumes that nothing reaches the crate as `crate::name`.
// One with an attribute or a visibility stays, as do the crates that still need declaring.
let extern_crate =
    not (one (is attribute_item <+ is visibility_modifier))
    ; rule `extern crate $name;` -> `` where not (text "^(std|core|alloc|test|proc_macro)$") $name
example extern_crate: `extern crate rand; fn f() {}` => `fn f() {}`
example extern_crate: `#[macro_use] extern crate log;` => unchanged
example extern_crate: `extern crate alloc;` => unchanged

// `...` is an error from edition 2021.
let inclusive_range = rule pat`$low ... $high` -> pat`$low..=$high`
example inclusive_range: `match c { 'a'...'z' => 1, _ => 0 }` => `match c { 'a'..='z' => 1, _ => 0 }`
example inclusive_range: `match n { 0..9 => 1, _ => 0 }` => unchanged

let integer = text "^[iu](8|16|32|64|128|size)$"
let float = text "^f(32|64)$"
let library = text "^(::)?(std|core)$"

// The limits are associated constants now. Assumes that no module in scope has the type's name.
let integer_limit =
    rule `$lib::$t::MAX` -> `$t::MAX` where library $lib, integer $t
    <+ rule `$lib::$t::MIN` -> `$t::MIN` where library $lib, integer $t
example integer_limit: `n < std::u32::MAX` => `n < u32::MAX`
example integer_limit: `n < limits::u32::MAX` => unchanged

// So are the constants of floats. Assumes the same.
let float_constant =
    rule `std::$t::$name` -> `$t::$name` where float $t, text "^[A-Z_0-9]+$" $name
    <+ rule `core::$t::$name` -> `$t::$name` where float $t, text "^[A-Z_0-9]+$" $name
example float_constant: `x < std::f64::EPSILON` => `x < f64::EPSILON`
example float_constant: `x < std::f64::consts::PI` => unchanged

// The functions that stood in for those constants.
let limit_function =
    rule `$t::max_value()` -> `$t::MAX` where integer $t
    <+ rule `$t::min_value()` -> `$t::MIN` where integer $t
example limit_function: `usize::max_value()` => `usize::MAX`
example limit_function: `T::max_value()` => unchanged

// Text has a start and an end; left and right depend on the script. Assumes a `str`.
let trim_side =
    rule `$s.trim_left()` -> `$s.trim_start()` <+ rule `$s.trim_right()` -> `$s.trim_end()`
    <+ rule `$s.trim_left_matches($p)` -> `$s.trim_start_matches($p)`
    <+ rule `$s.trim_right_matches($p)` -> `$s.trim_end_matches($p)`
example trim_side: `line.trim_right()` => `line.trim_end()`
example trim_side: `line.trim()` => unchanged

// A field with its variable's name can be written once.
let field_shorthand = rule field`$name: $name` -> field`$name` where is field_identifier $name
example field_shorthand: `Point { x: x, y: top }` => `Point { x, y: top }`
example field_shorthand: `Pair { 0: 0 }` => unchanged

// A reference in a constant or static is `'static` anyway. Associated constants are left alone.
let static_lifetime =
    rule `const $name: &'static $t = $v;` -> `const $name: &$t = $v;`
    <+ rule `static $name: &'static $t = $v;` -> `static $name: &$t = $v;`
example static_lifetime: `pub const NAME: &'static str = "x";` => `pub const NAME: &str = "x";`
example static_lifetime: `fn name() -> &'static str { "x" }` => unchanged

let modernize =
    everywhere (try_macro <+ extern_crate <+ inclusive_range <+ integer_limit <+ float_constant <+ limit_function
                <+ trim_side <+ field_shorthand)
    ; outside (is impl_item <+ is trait_item) static_lifetime
let main = modernize

example main: `try!(try!(open(p)).read(std::u8::MAX))` => `open(p)?.read(u8::MAX)?`
example main: `impl<'a> S<'a> { const N: &'static str = ""; }` => unchanged
