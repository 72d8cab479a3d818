// Tests that the other bundled strategies use to stay out of trouble. Import it; it has no `main`.

// A function whose name passes `name`. A rule that introduces a method must stay out of the
// function that defines it, or the function would call itself.
def function_named name = test (is function_item ; one (is identifier ; name))

// Code that runs at compile time, where few methods and macros can be used.
let constant =
    is const_item <+ is static_item <+ is const_block
    <+ test (is function_item ; one (is function_modifiers ; text "const"))

// Test code, by its attributes.
let test_code = attr `test` <+ attr `cfg(test)`

let literal = is _literal

// A call that is almost surely a standard iterator, going by the names of its methods.
def iterator =
    test (rule `$_.$m($...)` -> `$m` where text "^(iter|iter_mut|into_iter|chars|bytes|lines|keys|values|windows|char_indices|split_whitespace)$" $m)
    <+ test (rule `$i.$m($...)` -> `$m`
             where text "^(map|filter|filter_map|rev|skip|take|zip|chain|enumerate|cloned|copied)$" $m, iterator $i)

// Code without `?`, `return`, `break` or `continue`, which can move in or out of a closure.
let jump_free = not (has (is try_expression <+ is return_expression <+ is break_expression <+ is continue_expression <+ is macro_invocation))

// A condition that binds nothing: not an `if let`.
let plain_condition = not (has (is let_condition))

// Repeats a pass over the file until it changes nothing.
def fixpoint pass = repeat (changed pass)
