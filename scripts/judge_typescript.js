#!/usr/bin/env node
// Judges rewrite's TypeScript against the compiler's parser, on any folder: judge_typescript.js PROGRAM FOLDER
//
// First it compares where the two see each operator, call and type start and end. Then, for each rule, it rewrites a
// copy of the folder, applies the same rule to the compiler's trees, and compares. Node must also accept each
// JavaScript result whose source it accepts. It exits with 1 if a file has a fault. It needs `typescript@5`.
"use strict";

const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const vm = require("node:vm");
const ts = require("typescript");

const Kind = ts.SyntaxKind;

// A tree is { kind, text, children }, without grouping parentheses and optional semicolons.
const tree = (kind, children = [], text = "") => ({ kind, text, children });
const name = (text) => tree(Kind.Identifier, [], text);
const binary = (left, operator, right) => tree(Kind.BinaryExpression, [left, tree(operator), right]);
const isChain = (it) => it.isLink && (it.children.some((part) => part.kind === Kind.QuestionDotToken) || isChain(it.children[0]));
const ended = (it) => (isChain(it) ? tree(Kind.ParenthesizedExpression, [it]) : it);
const link = (kind, children) => ({ ...tree(kind, children), isLink: true });

const operands = (operator) => (it) =>
  it.kind === Kind.BinaryExpression && it.children[1].kind === operator && [it.children[0], it.children[2]];

const argumentsOf = (callee, count) => (it) => {
  const written = (part) => (part.kind === Kind.PropertyAccessExpression ? part.children.map(written).join(".") : part.text);
  const list = it.kind === Kind.CallExpression && it.children.length === 2 && written(it.children[0]) === callee && it.children[1].children;
  return list && list.length === count && list.every((part) => part.kind !== Kind.SpreadElement) && list;
};

// All but the last move code to another level of precedence. With the last, a generated file can put any expression
// in any position.
const RULES = [
  {
    text: "`$a + $b` -> `$a.add($b)`",
    match: operands(Kind.PlusToken),
    result: (a, b) => link(Kind.CallExpression, [link(Kind.PropertyAccessExpression, [ended(a), name("add")]), tree(Kind.SyntaxList, [b])]),
  },
  {
    text: "`Array.isArray($x)` -> `$x instanceof Array`",
    match: argumentsOf("Array.isArray", 1),
    result: (x) => binary(x, Kind.InstanceOfKeyword, name("Array")),
  },
  {
    text: "`Math.max($a, $b)` -> `$a ?? $b`",
    match: argumentsOf("Math.max", 2),
    result: (a, b) => binary(a, Kind.QuestionQuestionToken, b),
  },
  {
    text: "`Object.keys($x)` -> `{ keys: $x }`",
    match: argumentsOf("Object.keys", 1),
    result: (x) => tree(Kind.ObjectLiteralExpression, [tree(Kind.SyntaxList, [tree(Kind.PropertyAssignment, [name("keys"), x])])]),
  },
  {
    text: "`$a === $b` -> `$a ? $b : null`",
    match: operands(Kind.EqualsEqualsEqualsToken),
    result: (a, b) => tree(Kind.ConditionalExpression, [a, tree(Kind.QuestionToken), b, tree(Kind.ColonToken), tree(Kind.NullKeyword)]),
  },
  { text: "`unwrapped($x)` -> `$x`", match: argumentsOf("unwrapped", 1), result: (x) => x },
];

// The compiler's kinds whose extents are compared, and what `is` calls them.
const GROUPED = {
  ArrayType: "array_type",
  ArrowFunction: "arrow_function",
  AsExpression: "as_expression",
  AwaitExpression: "await_expression",
  BinaryExpression: "binary_expression assignment_expression augmented_assignment_expression",
  CallExpression: "call_expression",
  ConditionalExpression: "ternary_expression",
  ConditionalType: "conditional_type",
  DeleteExpression: "",
  ElementAccessExpression: "subscript_expression",
  FunctionType: "function_type",
  IndexedAccessType: "lookup_type",
  NewExpression: "new_expression",
  NonNullExpression: "non_null_expression",
  PostfixUnaryExpression: "update_expression",
  PrefixUnaryExpression: "unary_expression",
  SatisfiesExpression: "satisfies_expression",
  TaggedTemplateExpression: "",
  TypeAssertionExpression: "type_assertion",
  TypeOfExpression: "",
  TypeOperator: "index_type_query readonly_type",
  VoidExpression: "",
  YieldExpression: "yield_expression",
};

function convert(node) {
  while (ts.isParenthesizedExpression(node) || ts.isParenthesizedTypeNode(node)) {
    node = node.expression ?? node.type;
  }
  const children = [];
  const inList = (nodes) => nodes.filter((it) => it.kind !== Kind.EmptyStatement && !it.containsOnlyTriviaWhiteSpaces);
  ts.forEachChild(
    node,
    (child) => void children.push(convert(child)),
    (nodes) => void children.push(tree(Kind.SyntaxList, inList(nodes).map(convert))),
  );

  const isLink = ts.isAccessExpression(node) || ts.isCallExpression(node) || ts.isNonNullExpression(node);
  if (isLink && !node.questionDotToken && ts.isParenthesizedExpression(node.expression)) {
    children[0] = ended(children[0]);
  }
  const text = ts.isJsxText(node) ? node.text.replace(/\s*\n\s*/g, "\n") : ts.isSourceFile(node) ? "" : (node.text ?? node.operator ?? "");
  return { kind: node.kind, text, children, isLink, node };
}

function comments(file) {
  const found = new Map();
  const visit = (node) => {
    if (ts.isJSDoc(node) || ts.isJsxText(node)) return;
    const children = node.getChildren(file);
    if (children.length > 0 || node.kind === Kind.SyntaxList) return children.forEach(visit);
    const before = file.text.slice(node.pos, node.getStart(file));
    for (const comment of before.matchAll(/\/\/.*|\/\*[^]*?\*\//g)) found.set(node.pos + comment.index, comment[0].trim());
  };
  visit(file);
  return [...found.values()].sort().join("\0");
}

// Node's own parser has the last word on JavaScript.
function nodeAccepts(text) {
  const accepts = (compile) => {
    try {
      return Boolean(compile());
    } catch {
      return false;
    }
  };
  return accepts(() => new vm.SourceTextModule(text)) || accepts(() => vm.compileFunction(text.replace(/^#!/, "//")));
}

const parse = (file, text) => ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
const lineAt = (file, offset) => file.getLineAndCharacterOfPosition(offset).line + 1;

// Whether `after` is `before` with some of its matches rewritten.
function agree(rule, before, after, verdict) {
  const captures = before.node && rule.match(before);
  if (captures) {
    const attempt = { made: 1, left: [] };
    const result = rule.result(...captures);
    if (agree(rule, result, after, attempt) || agree(rule, ended(result), after, Object.assign(attempt, { made: 1, left: [] }))) {
      verdict.made += attempt.made;
      verdict.left.push(...attempt.left);
      return true;
    }
    verdict.left.push(before.node);
  }
  verdict.reached = before.node ?? verdict.reached;
  const isAlike = before.kind === after.kind && before.text === after.text && before.children.length === after.children.length;
  return isAlike && before.children.every((child, index) => agree(rule, child, after.children[index], verdict));
}

// `warned` has the lines of the old file that there is a warning about.
function judgeFile(rule, source, text, warned, fault) {
  const verdict = { made: 0, left: [] };
  const file = text === source.file.text ? source.file : parse(source.file.fileName, text);
  const isChanged = file !== source.file;
  if (file.parseDiagnostics.length > 0) {
    fault(lineAt(file, file.parseDiagnostics[0].start), "a syntax error on this line of the result");
  } else if (!agree(rule, source.tree, isChanged ? convert(file) : source.tree, verdict)) {
    fault(lineAt(source.file, verdict.reached.getStart()), "a wrong tree");
  } else if (isChanged && comments(file) !== (source.comments ??= comments(source.file))) {
    fault(1, "a lost or changed comment");
  } else if (isChanged && /\.[cm]?js$/.test(file.fileName) && !nodeAccepts(text) && nodeAccepts(source.file.text)) {
    fault(1, "a result that Node rejects");
  } else {
    for (const match of verdict.left) {
      const [first, last] = [match.getStart(), match.end].map((it) => lineAt(source.file, it));
      if (!warned.some((line) => first <= line && line <= last)) fault(first, "a match that is neither rewritten nor reported");
    }
  }
  return verdict;
}

// Runs the program on a copy of the sources, in which each has its index for a name.
function onCopy(program, sources, options, read) {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "judge-"));
  try {
    const names = sources.map((source, index) => index + path.extname(source.file.fileName));
    names.forEach((it, index) => fs.writeFileSync(path.join(scratch, it), sources[index].file.text));
    const done = spawnSync(program, ["--lang", "typescript", ...options, "."], { cwd: scratch, encoding: "utf8", maxBuffer: 2 ** 30 });
    if (done.status !== 0) throw new Error(`the run failed: ${done.error ?? done.stderr}`);
    return read(done, (index) => fs.readFileSync(path.join(scratch, names[index]), "utf8"));
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}

function judgeRule(program, rule, sources, faults) {
  return onCopy(program, sources, ["--write", "-e", `rule ${rule.text}`], ({ stderr }, resultOf) => {
    const warned = sources.map(() => []);
    for (const [, index, line] of stderr.matchAll(/^ *--> (\d+)\.\w+:(\d+):\d+$/gm)) warned[index].push(Number(line));

    const row = { changed: 0, made: 0, reported: 0, faults: 0 };
    sources.forEach((source, index) => {
      const fault = (line, what) => {
        row.faults += 1;
        faults.push(`${source.file.fileName}:${line}: ${what}, with ${rule.text}`);
      };
      const text = resultOf(index);
      const { made, left } = judgeFile(rule, source, text, warned[index], fault);
      row.changed += text !== source.file.text;
      row.made += made;
      row.reported += left.length;
    });
    return row;
  });
}

// The extents in bytes that the compiler gives the nodes of those kinds, each with its line.
function extents(file) {
  const offsets = [0];
  for (const unit of file.text.split("")) offsets.push(offsets.at(-1) + (unit < "\x80" ? 1 : unit < "\u0800" || /\p{Cs}/u.test(unit) ? 2 : 3));

  const kinds = new Set(Object.keys(GROUPED).map((it) => Kind[it]));
  const found = new Map();
  const visit = (node, isTarget) => {
    const operator = node.operatorToken?.kind ?? node.operator;
    const isOurs = operator !== Kind.CommaToken && operator !== Kind.UniqueKeyword && !(isTarget && operator === Kind.EqualsToken);
    if (kinds.has(node.kind) && isOurs) found.set(`${offsets[node.getStart()]}-${offsets[node.end]}`, lineAt(file, node.getStart()));

    // The defaults in a pattern are assignments to the compiler.
    const passesOn = isTarget && (ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node) || ts.isPropertyAssignment(node));
    ts.forEachChild(node, (child) => visit(child, passesOn || (operator === Kind.EqualsToken && child === node.left)));
  };
  visit(file, false);
  return found;
}

// Gives the number of nodes that were compared.
function judgeGrouping(program, sources, faults) {
  const kinds = Object.values(GROUPED).flatMap((it) => it.split(" ").filter(Boolean));
  const lint = `(${kinds.map((it) => `is ${it}`).join(" <+ ")}) ; warn "here"`;
  const ours = sources.map(() => new Set());
  onCopy(program, sources, ["--format", "json", "-e", lint], ({ stdout }) => {
    for (const line of stdout.split("\n").filter(Boolean)) {
      const report = JSON.parse(line);
      for (const { byte_range: range } of report.findings) ours[parseInt(report.path)].add(`${range.start}-${range.end}`);
    }
  });

  let compared = 0;
  sources.forEach(({ file }, index) => {
    const theirs = [...extents(file)];
    const missing = theirs.filter(([extent]) => !ours[index].has(extent));
    for (const line of new Set(missing.map(([, line]) => line))) faults.push(`${file.fileName}:${line}: the compiler groups this line otherwise`);
    compared += theirs.length;
  });
  return compared;
}

function main(program, folder) {
  const names = fs.readdirSync(folder, { recursive: true }).filter((it) => /\.([cm]?[jt]s|[jt]sx)$/.test(it)).sort();
  const paths = names.map((it) => path.join(folder, it)).filter((it) => fs.statSync(it).isFile());
  const files = paths.map((it) => parse(it, fs.readFileSync(it, "utf8")));
  const rejected = files.filter((it) => it.parseDiagnostics.length > 0);
  rejected.forEach((it) => console.error(`${it.fileName}:${lineAt(it, it.parseDiagnostics[0].start)}: the compiler rejects this`));
  const sources = files.filter((it) => !rejected.includes(it)).map((file) => ({ file, tree: convert(file) }));

  const faults = [];
  const compared = judgeGrouping(program, sources, faults);
  console.log(`${sources.length} files, without ${rejected.length} that the compiler rejects`);
  console.log(`${compared} operators, calls and types, with another grouping on ${faults.length} lines\n`);
  console.log("| Rule | Files changed | Made | Reported | Faults |\n|---|---|---|---|---|");
  for (const rule of RULES) {
    console.log(`| ${[rule.text, ...Object.values(judgeRule(program, rule, sources, faults))].join(" | ")} |`);
  }
  faults.forEach((it) => console.log(it));
  return Number(faults.length > 0);
}

if (process.argv.length !== 4) {
  console.error("usage: judge_typescript.js PROGRAM FOLDER");
  process.exitCode = 2;
} else if (!vm.SourceTextModule) {
  const options = ["--experimental-vm-modules", "--no-warnings", "--max-old-space-size=8192"];
  process.exitCode = spawnSync(process.execPath, [...options, ...process.argv.slice(1)], { stdio: "inherit" }).status ?? 2;
} else {
  process.exitCode = main(path.resolve(process.argv[2]), process.argv[3]);
}
