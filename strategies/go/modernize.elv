// Replaces what later releases of Go have outdated.
//
// Each rule stays out of a module whose `go` version is too old for its result.

lang go

using ```
    import (
        "builtin"
        "bytes"
        "context"
        "errors"
        "fmt"
        "io"
        "io/ioutil"
        "os"
        "reflect"
        "slices"
        "sort"
        "strings"
        "time"
        "unicode"
    )
```

// A file that a tool writes, or that names the releases which build it.
let generated = text "(?m)^// Code generated .* DO NOT EDIT\.\r?$"
let for_some_releases = text "(?m)^// ?(go:build|\+build) .*go1\."

// All of `io/ioutil` has moved. `ReadDir` stays, since that of `os` gives entries and no file information.
let read_file = rule name`ioutil.ReadFile` -> name`os.ReadFile` ; supports "1.16"
example read_file: `ioutil.ReadFile(name)` => `os.ReadFile(name)`
example read_file: `ioutil := files(); ioutil.ReadFile(name)` => unchanged

// It is in `os` now.
let write_file = rule name`ioutil.WriteFile` -> name`os.WriteFile` ; supports "1.16"
example write_file: `ioutil.WriteFile(name, data, 0o644)` => `os.WriteFile(name, data, 0o644)`
example write_file: `afero.WriteFile(fs, name, data, 0o644)` => unchanged

// It is in `os` now, under a name that says what it does.
let temp_file = rule name`ioutil.TempFile` -> name`os.CreateTemp` ; supports "1.16"
example temp_file: `ioutil.TempFile("", "log-*")` => `os.CreateTemp("", "log-*")`
example temp_file: `pool.TempFile("", "log-*")` => unchanged

// `os.TempDir` is another function.
let temp_dir = rule name`ioutil.TempDir` -> name`os.MkdirTemp` ; supports "1.16"
example temp_dir: `ioutil.TempDir("", "work")` => `os.MkdirTemp("", "work")`
example temp_dir: `os.TempDir()` => unchanged

// It is in `io` now.
let read_all = rule name`ioutil.ReadAll` -> name`io.ReadAll` ; supports "1.16"
example read_all: `ioutil.ReadAll(r)` => `io.ReadAll(r)`
example read_all: `csv.NewReader(r).ReadAll()` => unchanged

// So is this.
let nop_closer = rule name`ioutil.NopCloser` -> name`io.NopCloser` ; supports "1.16"
example nop_closer: `ioutil.NopCloser(r)` => `io.NopCloser(r)`
example nop_closer: `NopCloser(r)` => unchanged

// And this.
let discard = rule name`ioutil.Discard` -> name`io.Discard` ; supports "1.16"
example discard: `log(ioutil.Discard)` => `log(io.Discard)`
example discard: `reader.Discard(4)` => unchanged

// The origins of a seek have moved to `io` too.
let seek_origin =
    (rule name`os.SEEK_SET` -> name`io.SeekStart`
     <+ rule name`os.SEEK_CUR` -> name`io.SeekCurrent`
     <+ rule name`os.SEEK_END` -> name`io.SeekEnd`)
    ; supports "1.7"
example seek_origin: `f.Seek(0, os.SEEK_END)` => `f.Seek(0, io.SeekEnd)`
example seek_origin: `f.Seek(0, unix.SEEK_END)` => unchanged

// The empty interface has a name. One that holds a comment stays, and so does a package's own `any`.
let any_type = text "^interface ?\{\s*\}$" ; supports "1.18" ; not (defines "any") ; rule type`interface{}` -> `builtin.any`
example any_type: `var m map[string]interface{}` => `var m map[string]any`
example any_type: `var s interface{ Len() int }` => unchanged
example any_type: `func f(any int) { var v interface{} }` => unchanged

// A count of -1 means all.
let replace_all =
    (rule `strings.Replace($s, $old, $new, -1)` -> `strings.ReplaceAll($s, $old, $new)`
     <+ rule `bytes.Replace($s, $old, $new, -1)` -> `bytes.ReplaceAll($s, $old, $new)`)
    ; supports "1.12"
example replace_all: `strings.Replace(s, "a", "b", -1)` => `strings.ReplaceAll(s, "a", "b")`
example replace_all: `strings.Replace(s, "a", "b", 1)` => unchanged

// So it does here.
let split_all =
    rule `strings.SplitN($s, $sep, -1)` -> `strings.Split($s, $sep)`
    <+ rule `bytes.SplitN($s, $sep, -1)` -> `bytes.Split($s, $sep)`
example split_all: `strings.SplitN(s, ",", -1)` => `strings.Split(s, ",")`
example split_all: `strings.SplitN(s, ",", 2)` => unchanged

// The test that a search for a position stands for.
let as_test =
    rule `strings.Index($s, $t)` -> `strings.Contains($s, $t)`
    <+ rule `strings.IndexAny($s, $t)` -> `strings.ContainsAny($s, $t)`
    <+ rule `strings.IndexRune($s, $t)` -> `strings.ContainsRune($s, $t)`
    <+ rule `bytes.Index($s, $t)` -> `bytes.Contains($s, $t)`
    <+ (rule `strings.IndexFunc($s, $f)` -> `strings.ContainsFunc($s, $f)` ; supports "1.21")

// A position that is only compared with -1.
let contains =
    rule `$at >= 0` -> `$has` where $has = as_test $at
    <+ rule `$at != -1` -> `$has` where $has = as_test $at
    <+ rule `$at > -1` -> `$has` where $has = as_test $at
example contains: `ok := strings.Index(s, "a") >= 0` => `ok := strings.Contains(s, "a")`
example contains: `ok := bytes.Index(b, c) != -1` => `ok := bytes.Contains(b, c)`
example contains: `ok := strings.Index(s, "a") > 0` => unchanged

// The same, the other way round.
let lacks =
    rule `!($at < 0)` -> `$has` where $has = as_test $at
    <+ rule `!($at == -1)` -> `$has` where $has = as_test $at
    <+ (not (parent (is unary_expression))
        ; (rule `$at < 0` -> `!$has` where $has = as_test $at <+ rule `$at == -1` -> `!$has` where $has = as_test $at))
example lacks: `ok := strings.IndexAny(s, "ab") == -1` => `ok := !strings.ContainsAny(s, "ab")`
example lacks: `ok := position(s) < 0` => unchanged

// It need not search the rest.
let has_prefix =
    rule `strings.Index($s, $t) == 0` -> `strings.HasPrefix($s, $t)`
    <+ rule `strings.Index($s, $t) != 0` -> `!strings.HasPrefix($s, $t)`
example has_prefix: `ok := strings.Index(s, "/") == 0` => `ok := strings.HasPrefix(s, "/")`
example has_prefix: `ok := strings.Index(s, "/") == 1` => unchanged

// It need not find the order.
let bytes_equal =
    rule `bytes.Compare($a, $b) == 0` -> `bytes.Equal($a, $b)`
    <+ rule `bytes.Compare($a, $b) != 0` -> `!bytes.Equal($a, $b)`
example bytes_equal: `ok := bytes.Compare(a, b) != 0` => `ok := !bytes.Equal(a, b)`
example bytes_equal: `ok := bytes.Compare(a, b) < 0` => unchanged

// After an `else` it would need a block.
let trim_affix =
    not (parent (is if_statement))
    ; (rule `if strings.HasPrefix($s, $p) { $s = $s[builtin.len($p):] }` -> `$s = strings.TrimPrefix($s, $p)`
           where is identifier $s, pure $p
       <+ rule `if strings.HasSuffix($s, $p) { $s = $s[:builtin.len($s)-builtin.len($p)] }` -> `$s = strings.TrimSuffix($s, $p)`
           where is identifier $s, pure $p)
example trim_affix: `if strings.HasPrefix(s, p) { s = s[len(p):] }` => `s = strings.TrimPrefix(s, p)`
example trim_affix: `if strings.HasSuffix(s, "/") { s = s[:len(s)-len("/")] }` => `s = strings.TrimSuffix(s, "/")`
example trim_affix: `if strings.HasPrefix(s, next()) { s = s[len(next()):] }` => unchanged

// These are what the plain functions do.
let white_space =
    rule `strings.TrimFunc($s, unicode.IsSpace)` -> `strings.TrimSpace($s)`
    <+ rule `strings.FieldsFunc($s, unicode.IsSpace)` -> `strings.Fields($s)`
example white_space: `strings.FieldsFunc(s, unicode.IsSpace)` => `strings.Fields(s)`
example white_space: `strings.TrimFunc(s, unicode.IsPunct)` => unchanged

// A call in the operand would now run before the clock is read.
let time_since = rule `time.Now().Sub($t)` -> `time.Since($t)` where pure $t
example time_since: `time.Now().Sub(start)` => `time.Since(start)`
example time_since: `time.Now().Sub(started())` => unchanged

// Only `Errorf` knows `%w`.
let errorf =
    rule `errors.New(fmt.Sprintf($format, $args...))` -> `fmt.Errorf($format, $args...)`
        where is _literal $format, not (text "%[^a-zA-Z]*w") $format
example errorf: `errors.New(fmt.Sprintf("no %s", name))` => `fmt.Errorf("no %s", name)`
example errorf: `errors.New(fmt.Sprintf(format, name))` => unchanged

// The generic functions are quicker. `nil` has no type to infer theirs from.
let typed = not (text "^nil$")
let sort_slice =
    (rule `sort.Strings($s)` -> `slices.Sort($s)` where typed $s
     <+ rule `sort.Ints($s)` -> `slices.Sort($s)` where typed $s
     <+ rule `sort.Sort(sort.StringSlice($s))` -> `slices.Sort($s)` where typed $s
     <+ rule `sort.Sort(sort.IntSlice($s))` -> `slices.Sort($s)` where typed $s)
    ; supports "1.21"
example sort_slice: `sort.Strings(names)` => `slices.Sort(names)`
example sort_slice: `sort.Sort(byAge(people))` => unchanged

// So is the test.
let is_sorted =
    (rule `sort.StringsAreSorted($s)` -> `slices.IsSorted($s)` where typed $s
     <+ rule `sort.IntsAreSorted($s)` -> `slices.IsSorted($s)` where typed $s)
    ; supports "1.21"
example is_sorted: `sort.IntsAreSorted(ids)` => `slices.IsSorted(ids)`
example is_sorted: `sort.IntsAreSorted(nil)` => unchanged

// The declarations must show a slice of strings and a string, since the loop takes more than the function does.
def parameter_of t = binder (parent (parent (is parameter_declaration ; one t)))
let slice_contains =
    rule `for _, $v := range $s { if $v == $x { return true } }; return false` -> `return slices.Contains($s, $x)`
        where parameter_of (text "^\[\]string$") $s, parameter_of (text "^string$") $x,
              inside (match fn`$_($...) bool`) $s, not (inside (is func_literal)) $s
    ; supports "1.21"
example slice_contains: ```
    func has(all []string, one string) bool {
        for _, s := range all {
            if s == one {
                return true
            }
        }
        return false
    }
``` => ```
    func has(all []string, one string) bool {
        return slices.Contains(all, one)
    }
```
example slice_contains: `func has(m map[int]string, x string) bool { for _, s := range m { if s == x { return true } }; return false }` => unchanged

// `reflect` spells the word out now.
let reflect_pointer =
    (rule name`reflect.Ptr` -> name`reflect.Pointer` <+ rule name`reflect.PtrTo` -> name`reflect.PointerTo`) ; supports "1.18"
example reflect_pointer: `ok := v.Kind() == reflect.Ptr` => `ok := v.Kind() == reflect.Pointer`
example reflect_pointer: `p := field.Ptr` => unchanged

// A nil pointer was the only way to name an interface's type.
let type_for = rule `reflect.TypeOf((*$t)(nil)).Elem()` -> `reflect.TypeFor[$t]()` ; supports "1.22"
example type_for: `t := reflect.TypeOf((*error)(nil)).Elem()` => `t := reflect.TypeFor[error]()`
example type_for: `t := reflect.TypeOf(p).Elem()` => unchanged

// A blank that ends the variables of a loop can be left out.
let range_blank =
    rule `for $k, _ := range $x { $body... }` -> `for $k := range $x { $body... }`
    <+ (rule `for _ = range $x { $body... }` -> `for range $x { $body... }` ; supports "1.4")
example range_blank: `for k, _ := range m { use(k) }` => `for k := range m { use(k) }`
example range_blank: `for _ = range ticks { n++ }` => `for range ticks { n++ }`
example range_blank: `for _, v := range m { use(v) }` => unchanged

// So can the end of a slice.
let slice_to_end = rule `$s[$from:builtin.len($s)]` -> `$s[$from:]` where is identifier $s, pure $from
example slice_to_end: `rest := s[1:len(s)]` => `rest := s[1:]`
example slice_to_end: `rest := s[1:len(t)]` => unchanged

// The package under `x/net` only has aliases of the standard one now.
using `import netcontext "golang.org/x/net/context"`
let net_context = rule name`netcontext` -> name`context` ; supports "1.9"
example net_context: `f(netcontext.TODO())` => `f(context.TODO())`
example net_context: `f(request.context.TODO())` => unchanged

let modernize =
    generated <+ for_some_releases
    <+ everywhere (read_file <+ write_file <+ temp_file <+ temp_dir <+ read_all <+ nop_closer <+ discard <+ seek_origin
                   <+ any_type <+ replace_all <+ split_all <+ contains <+ lacks <+ has_prefix <+ bytes_equal
                   <+ trim_affix <+ white_space <+ time_since <+ errorf <+ sort_slice <+ is_sorted <+ slice_contains
                   <+ reflect_pointer <+ type_for <+ range_blank <+ slice_to_end <+ net_context)
let main = modernize

example main: `files, err := ioutil.ReadDir(".")` => unchanged
example main: ```
    // Code generated by stringer. DO NOT EDIT.

    package p

    var v interface{}
``` => unchanged
