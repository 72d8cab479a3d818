// Migrates `lazy_static!` to the standard library's `LazyLock`, imports and all.
//
// It assumes Rust 1.80 or later with `std`, and that nothing implements a trait for the type that
// `lazy_static!` makes for each static. Remove the dependency from `Cargo.toml` afterwards.
//
// No one rule can do this: the passes depend on what the earlier ones found.

// One declaration. Its attributes, doc comments and visibility stay by themselves.
let declaration = rule `static ref $name: $t = $value;` -> `static $name: LazyLock<$t> = LazyLock::new(|| $value);`

// Pass 1: a macro call becomes its declarations, but only if every one of them can be converted.
let unwrap_macro =
    rule `lazy_static! { $old... }` -> `$new...` where $new... = declaration $old...
    <+ rule `lazy_static::lazy_static! { $old... }` -> `$new...` where $new... = declaration $old...
    <+ rule `lazy_static!($old...);` -> `$new...` where $new... = declaration $old...
example unwrap_macro: `lazy_static! { static ref N: u8 = f(); }` => `static N: LazyLock<u8> = LazyLock::new(|| f());`
example unwrap_macro: `lazy_static! { unknown tokens }` => unchanged

// Pass 2: the crate's one function.
let initialize = rule `lazy_static::initialize($x)` -> `LazyLock::force($x)`
example initialize: `lazy_static::initialize(&N);` => `LazyLock::force(&N);`
example initialize: `pool::initialize(&N);` => unchanged

// Pass 3: each module that now names `LazyLock` imports it. An inner module's use does not count for the outer.
def names_it = match `LazyLock::$_` <+ not (is mod_item) ; one names_it
let add_import = (is source_file <+ is mod_item) ; test (one names_it) ; ensure_use `std::sync::LazyLock`

// Pass 4: the old import goes, unless the file still calls the macro.
let old_import = rule `use lazy_static::lazy_static;` -> ``
let still_used = has (match `lazy_static! { $... }` <+ match `lazy_static!($...)`)

let lazy_lock =
    changed (everywhere unwrap_macro ; everywhere initialize)
    ; everywhere add_import
    ; (still_used <+ everywhere old_import)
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
