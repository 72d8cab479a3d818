// Migrates `Mutex` and `RwLock` from `std::sync` to `parking_lot`, whose locks are never poisoned.
//
// A lock is declared in one file and taken in another, so it changes all files of the run or none.
// It assumes that no other crate's interface asks for the standard locks.

using `use std::sync as old; use std::panic;`
using `use parking_lot::{Mutex, MutexGuard, RwLock, RwLockReadGuard, RwLockWriteGuard};`

// The types have the same names.
let lock_type =
    rule name`old::Mutex` -> name`Mutex` <+ rule name`old::MutexGuard` -> name`MutexGuard`
    <+ rule name`old::RwLock` -> name`RwLock`
    <+ rule name`old::RwLockReadGuard` -> name`RwLockReadGuard`
    <+ rule name`old::RwLockWriteGuard` -> name`RwLockWriteGuard`
example lock_type: `type Count = old::Mutex<u8>;` => `type Count = Mutex<u8>;`
example lock_type: `type Count = tokio::sync::Mutex<u8>;` => unchanged

// Without `--types`, anything but a standard stream is taken for a lock.
let is_lock = not (text "(?i)std(in|out|err)(\(\))?$") ; assume (has_type `old::Mutex<$_>` <+ has_type `old::RwLock<$_>`)
let takes_lock =
    match `$m.lock()` where is_lock $m
    <+ (match `$m.read()` where is_lock $m <+ match `$m.write()` where is_lock $m)
        ; any_file (oncetd (match name`old::RwLock`))

// Taking a lock cannot fail any more.
let no_unwrap =
    rule `$guard.unwrap()` -> `$guard` where takes_lock $guard
    <+ rule `$guard.expect($why)` -> `$guard` where takes_lock $guard, pure $why
example no_unwrap: `*count.lock().unwrap() += 1;` => `*count.lock() += 1;`
example no_unwrap: `list.last().unwrap()` => unchanged

let differs = text "^(try_lock|try_read|try_write|is_poisoned|clear_poison)$"
let unwraps = match `$_.unwrap()` <+ match `$_.expect($_)`

// What keeps every lock as it is. `assume fail` succeeds only without `--types`.
let obstacle =
    (match `$m.$f()` where text "^(lock|read|write)$" $f, not (assume type_of) $m)
        ; note "no lock is changed: the type of this is not known"
    <+ takes_lock ; not (parent (no_unwrap <+ is await_expression))
        ; note "no lock is changed: this may handle a poisoned one"
    <+ takes_lock ; assume fail ; (match `$_.$f()` where package_text "fn $name\(&(mut )?self\)" $f)
        ; note "no lock is changed: this may be the crate's own method; add `--types` to tell"
    <+ match name`old::Condvar` ; note "no lock is changed: a `Condvar` needs the standard `Mutex`"
    <+ match name`panic::catch_unwind` ; note "no lock is changed: those of `parking_lot` are not unwind safe"
    <+ (match `$m.$f()` where differs $f, is_lock $m
        <+ (match `$m.$f()` where text "^(into_inner|get_mut)$" $f, is_lock $m) ; parent unwraps
        <+ match `$t::$f` where lock_type $t, not (text "^(new|default|from)$") $f)
        ; note "no lock is changed: `parking_lot` gives another result here"
    <+ is macro_definition ; text "\b(Mutex|RwLock)|\.(lock|read|write)\(\)" ; not (has (lock_type <+ takes_lock))
        ; note "no lock is changed: to rewrite this macro too, add `--enter macro-rules`"

// Few files are worth a closer look.
let is_concerned = text "Mutex|RwLock|Condvar|catch_unwind|poison|(lock|read|write|into_inner|get_mut)\s*\(\)"

let parking_lot =
    is_concerned ; any_file (oncetd lock_type)
    ; (any_file (is_concerned ; oncetd obstacle) ; everywhere obstacle <+ topdown (try no_unwrap) ; everywhere lock_type)
let main = parking_lot

example main: ```
    use std::sync::{Arc, RwLock};

    fn bump(count: &Arc<RwLock<u8>>) {
        *count.write().expect("poisoned") += 1;
    }
``` => ```
    use parking_lot::RwLock;
    use std::sync::Arc;

    fn bump(count: &Arc<RwLock<u8>>) {
        *count.write() += 1;
    }
```

example main: `fn get(m: &old::Mutex<u8>) -> u8 { m.lock().map_or(0, |n| *n) }` => unchanged
example main: `struct Gate(old::Mutex<bool>, old::Condvar);` => unchanged
