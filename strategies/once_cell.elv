// Migrates `once_cell` to the standard library's cells, imports and all.
//
// Run it on whole crates. It assumes that no other crate's interface asks for `once_cell`'s types.

using `use once_cell::{race, sync, unsync};`
using `use std::cell::{LazyCell, OnceCell}; use std::sync::{LazyLock, OnceLock};`

// The two kinds of `Lazy`.
let lazy = rule name`sync::Lazy` -> name`LazyLock` <+ rule name`unsync::Lazy` -> name`LazyCell`
example lazy: `static N: sync::Lazy<u8> = sync::Lazy::new(f);` => `static N: LazyLock<u8> = LazyLock::new(f);`
example lazy: `static N: spin::Lazy<u8> = spin::Lazy::new(f);` => unchanged

// The two kinds of `OnceCell`.
let cell = rule name`sync::OnceCell` -> name`OnceLock` <+ rule name`unsync::OnceCell` -> name`OnceCell`
example cell: `type Name = sync::OnceCell<String>;` => `type Name = OnceLock<String>;`
example cell: `type Name = tokio::sync::OnceCell<String>;` => unchanged

// Only a `static` is sure not to be changed through its `Lazy`.
let may_be_mutable = not (inside (is use_declaration <+ is static_item ; not (one (is mutable_specifier))))

def unread_macro kind names = is macro_definition ; names ; not (has kind)
    ; note "this macro keeps `once_cell` in every file: add `--enter macro-rules`"

let lazy_obstacle =
    test lazy ; not (has_std ; supports "1.80") ; note "`Lazy` stays: its successors need `std` and Rust 1.80"
    <+ test lazy ; not (supports "1.89") ; may_be_mutable ; note "`Lazy` stays: this one may be changed, which needs Rust 1.89"
    <+ (match `$t::$f` where lazy $t, not (text "^(new|force|default)$") $f) ; note "`Lazy` stays: `std` may lack this function"
    <+ unread_macro lazy (text "\bLazy\b")

let missing = text "^(get_or_try_init|try_insert|with_value)$"
let cell_obstacle =
    test cell ; not (has_std ; supports "1.70") ; note "`OnceCell` stays: its successors need `std` and Rust 1.70"
    <+ (match `$_.$f($...)` where missing $f <+ match `$t::$f` where cell $t, missing $f)
        ; note "`OnceCell` stays: `std` lacks this function"
    <+ unread_macro cell (text "\bOnceCell\b")

// A cell is declared in one file and used in another, so each kind moves in all files or in none.
let is_concerned = text "Lazy|OnceCell|once_cell|get_or_try_init|try_insert|with_value"
def blocked kind obstacle = any_file (oncetd kind) ; any_file (is_concerned ; oncetd obstacle)
def migrate kind obstacle = blocked kind obstacle ; try (is_concerned ; everywhere obstacle) <+ everywhere kind

let all_moves = not (blocked lazy lazy_obstacle <+ blocked cell cell_obstacle <+ any_file (oncetd (match name`race`)))
let old_crate = rule `extern crate once_cell;` -> ``

let both = migrate lazy lazy_obstacle ; migrate cell cell_obstacle
let once_cell =
    all_moves ; changed (both ; everywhere old_crate) ; note "remove `once_cell` from Cargo.toml, unless doc tests use it"
    <+ both
let main = once_cell

example main: ```
    use once_cell::sync::{Lazy, OnceCell};
    use std::env;

    static HOME: Lazy<String> = Lazy::new(|| env::var("HOME").unwrap());
    static PORT: OnceCell<u16> = OnceCell::new();
``` => ```
    use std::env;
    use std::sync::{LazyLock, OnceLock};

    static HOME: LazyLock<String> = LazyLock::new(|| env::var("HOME").unwrap());
    static PORT: OnceLock<u16> = OnceLock::new();
```

example main: `fn port(cell: &sync::OnceCell<u16>) { cell.get_or_try_init(read); }` => unchanged
example main: `fn take(n: sync::Lazy<u8>) { sync::Lazy::into_value(n); }` => unchanged
