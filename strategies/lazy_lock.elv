// Migrates `lazy_static!` to the standard library's `LazyLock`, imports and all.
//
// Run it on whole crates: `#[macro_use] extern crate` goes if no file of the run needs it.
// It assumes that a named type which is `Sync` is `Send` too.
//
// No one rule can do this: the passes depend on what the earlier ones found.

// `lazy_static!` only asks for `Sync`, and `LazyLock` for `Send` as well.
let may_not_be_send = has (is dynamic_type) ; not (text "\bSend\b") <+ text "Guard\b"

// One declaration. Its attributes, doc comments and visibility stay by themselves.
// The macro also declares a type of the static's name, which the file must not need.
let declaration = rule `static ref $name: $t = $value;` -> `static $name: LazyLock<$t> = LazyLock::new(|| $value);`
    where not may_not_be_send $t, not (inside (is source_file ; has (is type_identifier ; match name`$name`))) $name

// Pass 1: a macro call becomes its declarations, but only if every one of them can be converted.
let unwrap_macro =
    rule `lazy_static! { $old... }` -> `$new...` where $new... = declaration $old...
    <+ rule `lazy_static::lazy_static! { $old... }` -> `$new...` where $new... = declaration $old...
    <+ rule `lazy_static!($old...);` -> `$new...` where $new... = declaration $old...
example unwrap_macro: `lazy_static! { static ref N: u8 = f(); }` => `static N: LazyLock<u8> = LazyLock::new(|| f());`
example unwrap_macro: `lazy_static! { unknown tokens }` => unchanged
example unwrap_macro: `lazy_static! { static ref LOG: Box<dyn Log + Sync> = open(); }` => unchanged
example unwrap_macro: `lazy_static! { static ref N: u8 = 1; } impl Tr for N {}` => unchanged

// Pass 2: the crate's one function.
let initialize = rule `lazy_static::initialize($x)` -> `LazyLock::force($x)`
example initialize: `lazy_static::initialize(&N);` => `LazyLock::force(&N);`
example initialize: `pool::initialize(&N);` => unchanged

// If some statics stay, it is not known which kind this one is. A dereference starts either.
let dereference = rule `lazy_static::initialize(&$x);` -> `let _ = &*$x;`
example dereference: `lazy_static::initialize(&N);` => `let _ = &*N;`
example dereference: `pool::initialize(&N);` => unchanged

// Pass 3: each module that now names `LazyLock` imports it. An inner module's use does not count for the outer.
def names_it = match `LazyLock::$_` <+ not (is mod_item) ; one names_it
let needs_import = (is source_file <+ is mod_item) ; test (one names_it)
let add_import = needs_import ; ensure_use `std::sync::LazyLock`

let has_lazy_lock = has_std ; supports "1.80"
def with_import s = changed s ; has_lazy_lock ; bottomup (not needs_import <+ add_import)

let call = is macro_invocation ; text "^(::)?(lazy_static::)?lazy_static\s*!"
let still_used = has (call <+ is macro_definition ; text "\blazy_static\s*!")
let stays_somewhere = any_file (text "lazy_static" ; try (with_import (everywhere unwrap_macro)) ; still_used)

// Pass 4: the old imports go, unless the macro is still called where they may be seen.
let old_import = not (text "^pub|\npub") ; rule `use lazy_static::lazy_static;` -> ``
let old_crate = rule `extern crate lazy_static;` -> ``
let has_module_files = has (match `mod $_;`)

let convert =
    with_import (everywhere unwrap_macro ; (stays_somewhere ; everywhere dereference <+ everywhere initialize))
    ; (still_used <+ has_module_files ; stays_somewhere <+ everywhere old_import)

let explain = call ; (
    not has_lazy_lock ; note "this stays: `LazyLock` needs `std`, and a `rust-version` of 1.80 or later"
    <+ note "this stays: its type may not be `Send`, its name is used as a type, or `LazyLock` is taken")

let lazy_lock =
    stays_somewhere ; try convert ; everywhere explain
    <+ changed (try convert ; everywhere old_crate) ; note "remove `lazy_static` from Cargo.toml, unless doc tests use it"
let main = lazy_lock

example main: ```
    use lazy_static::lazy_static;
    use std::collections::HashMap;

    lazy_static! {
        /// The known ports.
        pub static ref PORTS: HashMap<&'static str, u16> = {
            // Only the common ones.
            HashMap::from([("http", 80)])
        };
        static ref COUNT: usize = PORTS.len();
    }
``` => ```
    use std::collections::HashMap;
    use std::sync::LazyLock;

    /// The known ports.
    pub static PORTS: LazyLock<HashMap<&'static str, u16>> = LazyLock::new(|| {
        // Only the common ones.
        HashMap::from([("http", 80)])
    });
    static COUNT: LazyLock<usize> = LazyLock::new(|| PORTS.len());
```

example main: ```
    fn f() {}

    mod cache {
        lazy_static! {
            static ref SIZE: u8 = measure();
        }
    }
``` => ```
    fn f() {}

    mod cache {
        use std::sync::LazyLock;

        static SIZE: LazyLock<u8> = LazyLock::new(|| measure());
    }
```

example main: `use lazy_static::lazy_static;` => unchanged
