// Replaces what later editions of JavaScript, TypeScript and Node have outdated.
//
// Each rule stays out of a project whose `lib` or `target` is too old for its result. One that does not say is
// taken to have ES2021. A rule about a method stays out of a package that defines one of that name.

lang typescript

using `import { Array, Buffer, Date, Math, Object, undefined } from "globalThis"`
using `import os from "node:os"; import util from "node:util"`

// A file that a tool writes.
let generated = text "(?i)\A(?s:.){0,600}(@generated|do not edit)" <+ text "(?m)^//# sourceMappingURL="

let is_local = is identifier ; binder id

// Powers have an operator.
let power = rule `Math.pow($base, $exponent)` -> `$base ** $exponent` ; supports "2016"
example power: `Math.pow(-a, b + 1)` => `(-a) ** (b + 1)`
example power: `BigMath.pow(a, 2)` => unchanged

// An object has a literal for copying.
let spread = rule `$x` -> `...$x`
let object_spread = rule `Object.assign({}, $first, $rest...)` -> `{ ...$first, $spread... }`
    where not (is object) $first, not (is object <+ is spread_element) $rest..., $spread... = spread $rest...
    ; supports "2018"
example object_spread: `Object.assign({}, defaults, options)` => `{ ...defaults, ...options }`
example object_spread: `Object.assign(target, options)` => unchanged

// There is a function for that.
let own_property =
    rule `Object.prototype.hasOwnProperty.call($o, $key)` -> `Object.hasOwn($o, $key)`
    <+ rule `{}.hasOwnProperty.call($o, $key)` -> `Object.hasOwn($o, $key)`
let has_own = own_property ; supports "2022"
example own_property: `Object.prototype.hasOwnProperty.call(o, k)` => `Object.hasOwn(o, k)`
example own_property: `o.hasOwnProperty(k)` => unchanged

// `includes` differs only for `NaN` and holes, so a string is safe to look for.
let is_text = is string <+ is template_string
let search =
    (rule `$xs.indexOf($x) !== -1` -> `$xs.includes($x)` where is_text $x)
    <+ (rule `$xs.indexOf($x) > -1` -> `$xs.includes($x)` where is_text $x)
    <+ (rule `$xs.indexOf($x) >= 0` -> `$xs.includes($x)` where is_text $x)
    <+ (rule `$xs.indexOf($x) === -1` -> `!$xs.includes($x)` where is_text $x)
    <+ (rule `$xs.indexOf($x) < 0` -> `!$xs.includes($x)` where is_text $x)
let includes = search ; original (not (text "\?\.")) ; not (defines "indexOf") ; supports "2016"
example includes: `path.indexOf("/") === -1` => `!path.includes("/")`
example includes: `scores.indexOf(n) === -1` => unchanged

// `substr` is deprecated. With one argument it is `slice`.
let substr = rule `$s.substr($start)` -> `$s.slice($start)` ; not (defines "substr")
example substr: `name.substr(-2)` => `name.slice(-2)`
example substr: `name.substr(1, 2)` => unchanged

// So are these names.
let trim =
    (rule `$s.trimLeft()` -> `$s.trimStart()` <+ rule `$s.trimRight()` -> `$s.trimEnd()`)
    ; not (defines "trimLeft trimRight") ; supports "2019"
example trim: `line.trimRight()` => `line.trimEnd()`
example trim: `_.trimRight(line)` => unchanged

// A `$` would be a pattern in the replacement, and an empty string matches at both ends.
let replace_all = rule `$s.split($old).join($new)` -> `$s.replaceAll($old, $new)`
    where is string $old, text "..." $old, is string $new, not (text "\$") $new
    ; not (defines "split") ; supports "2021"
example replace_all: `path.split("\\").join("/")` => `path.replaceAll("\\", "/")`
example replace_all: `word.split("").join(" ")` => unchanged

// One pass does both.
let flat_map = rule `$xs.map($f).flat()` -> `$xs.flatMap($f)` ; not (defines "flat") ; supports "2019"
example flat_map: `rows.map(cells).flat()` => `rows.flatMap(cells)`
example flat_map: `rows.map(cells).flat(2)` => unchanged

// An error that is not used needs no name.
let catch_binding =
    ((rule `try $body catch ($e) $handler` -> `try $body catch $handler` where is identifier $e, not (has (match name`$e`)) $handler)
     <+ (rule `try $body catch ($e) $handler finally $last` -> `try $body catch $handler finally $last`
         where is identifier $e, not (has (match name`$e`)) $handler))
    ; supports "2019"
example catch_binding: `try { f(); } catch (error) { g(); }` => `try { f(); } catch { g(); }`
example catch_binding: `try { f(); } catch (error) { g(error); }` => unchanged

// The default for what is missing has an operator.
let with_default =
    rule `$x === null || $x === undefined ? $d : $x` -> `$x ?? $d`
    <+ rule `$x === undefined || $x === null ? $d : $x` -> `$x ?? $d`
    <+ rule `$x !== null && $x !== undefined ? $x : $d` -> `$x ?? $d`
    <+ rule `$x !== undefined && $x !== null ? $x : $d` -> `$x ?? $d`
    <+ rule `$x == null ? $d : $x` -> `$x ?? $d` <+ rule `$x != null ? $x : $d` -> `$x ?? $d`
let coalesce = with_default ; (match `$x ?? $_` where pure $x) ; supports "2020"
example coalesce: `o.port != null ? o.port : 80` => `o.port ?? 80`
example coalesce: `port ? port : 80` => unchanged

// And so has a member of it.
let optional_member =
    ((rule `$x == null ? undefined : $x.$member` -> `$x?.$member` where is identifier $x)
     <+ (rule `$x != null ? $x.$member : undefined` -> `$x?.$member` where is identifier $x))
    ; supports "2020"
example optional_member: `user == null ? undefined : user.name` => `user?.name`
example optional_member: `user && user.name` => unchanged

// A variable cannot tell that it is not assigned its own value.
let logical_assignment =
    ((rule `$x = $x || $d` -> `$x ||= $d` where is_local $x, not (is arrow_function <+ is function_expression <+ is class) $d)
     <+ (rule `$x = $x ?? $d` -> `$x ??= $d` where is_local $x, not (is arrow_function <+ is function_expression <+ is class) $d))
    ; supports "2021"
example logical_assignment: `function f(o) { o = o || {}; }` => `function f(o) { o ||= {}; }`
example logical_assignment: `this.o = this.o || {};` => unchanged

// Only a name that may not be declared needs `typeof`.
let typeof_undefined =
    (rule `typeof $x === "undefined"` -> `$x === undefined` where is_local $x)
    <+ (rule `typeof $x !== "undefined"` -> `$x !== undefined` where is_local $x)
example typeof_undefined: `(o) => typeof o === "undefined"` => `(o) => o === undefined`
example typeof_undefined: `typeof window === "undefined"` => unchanged

// A variable is its own key. That of a prototype would become a property.
let shorthand = rule field`$key: $key` -> field`$key` where not (text "^__proto__$") $key, is property_identifier $key
example shorthand: `{ host: host, port: 80 }` => `{ host, port: 80 }`
example shorthand: `{ host: server }` => unchanged

// An arrow has the `this` round it, but no `arguments`.
let bound_function = rule `function ($ps...) $body.bind(this)` -> `($ps...) => $body`
    ; original (not (text "\b(arguments|new\.target|yield|await)\b|\(this[,:]"))
example bound_function: `function (e) { this.on(e); }.bind(this)` => `(e) => { this.on(e); }`
example bound_function: `function () { f(arguments); }.bind(this)` => unchanged

// There is a function for that too.
let arguments_array =
    rule `Array.prototype.slice.call(arguments)` -> `Array.from(arguments)`
    <+ rule `[].slice.call(arguments)` -> `Array.from(arguments)`
example arguments_array: `[].slice.call(arguments)` => `Array.from(arguments)`
example arguments_array: `[].slice.call(arguments, 1)` => unchanged

// The time needs no date.
let now = rule `new Date().getTime()` -> `Date.now()` <+ rule `+new Date()` -> `Date.now()` <+ rule `+new Date` -> `Date.now()`
example now: `new Date().getTime()` => `Date.now()`
example now: `new Date(text).getTime()` => unchanged

// These have literals. One argument of `Array` would be its length.
let literal =
    rule `new Object()` -> `{}`
    <+ (rule `new Array($a, $b, $rest...)` -> `[$a, $b, $rest...]`)
example literal: `new Array(1, 2)` => `[1, 2]`
example literal: `new Array(3)` => unchanged

// Its constructor is deprecated, since it does two things.
let buffer =
    (rule `new Buffer($text, $more...)` -> `Buffer.from($text, $more...)` where (is_text <+ is array) $text)
    <+ (rule `new Buffer($size)` -> `Buffer.alloc($size)` where is number $size)
example buffer: `new Buffer("ff", "hex")` => `Buffer.from("ff", "hex")`
example buffer: `new Buffer(input)` => unchanged

// Node has deprecated or removed these.
let node_function =
    rule `util.isArray($x)` -> `Array.isArray($x)` <+ rule `util.isBuffer($x)` -> `Buffer.isBuffer($x)`
    <+ rule `util.isString($x)` -> `typeof $x === "string"` <+ rule `util.isNumber($x)` -> `typeof $x === "number"`
    <+ rule `util.isBoolean($x)` -> `typeof $x === "boolean"` <+ rule `util.isFunction($x)` -> `typeof $x === "function"`
    <+ rule `util.isUndefined($x)` -> `$x === undefined` <+ rule `util.isNull($x)` -> `$x === null`
    <+ rule `os.tmpDir()` -> `os.tmpdir()`
example node_function: `!util.isString(name)` => `!(typeof name === "string")`
example node_function: `_.isString(name)` => unchanged

// Only `as` can be written beside JSX, or be stripped without a compiler.
let type_assertion = rule `<$t>$x` -> `$x as $t`
example type_assertion: `let n = <number>raw + 1;` => `let n = (raw as number) + 1;`
example type_assertion: `let n = raw as number;` => unchanged

// `module` is left to those that have a specifier.
let namespace = rule `module $name { $body... }` -> `namespace $name { $body... }` where not (is string) $name
example namespace: stmt`module Shapes { export const sides = 4; }` => `namespace Shapes { export const sides = 4; }`
example namespace: `declare module "shapes" {}` => unchanged

let modernize =
    generated <+ not (supports "2015")
    <+ everywhere (power <+ object_spread <+ has_own <+ includes <+ substr <+ trim <+ replace_all <+ flat_map
                   <+ catch_binding <+ coalesce <+ optional_member <+ logical_assignment <+ typeof_undefined
                   <+ shorthand <+ bound_function <+ arguments_array <+ now <+ literal <+ buffer <+ node_function
                   <+ type_assertion <+ namespace)
let main = modernize
