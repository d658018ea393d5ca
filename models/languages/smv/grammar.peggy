// The language of NuSMV 2.7. It builds the tree of syntax.ts. Every token takes the blanks after it.
// start rules: File, Items, Formula

{{
const PRECEDENCE = [["->"], ["<->"], ["|", "xor", "xnor"], ["&"], ["U", "S", "V", "T"], ["=", "!=", "<", "<=", ">", ">="], ["in"], ["union"], ["<<", ">>"], ["+", "-"], ["*", "/", "mod"], ["::"]];
const LEVELS = new Map(PRECEDENCE.flatMap((operators, level) => operators.map((operator) => [operator, level])));
const ARITIES = new Map(Object.entries({ next: 1, abs: 1, min: 2, max: 2, count: 0, bool: 1, toint: 1, word1: 1, signed: 1, unsigned: 1, sizeof: 1, extend: 2, resize: 2, uwconst: 2, swconst: 2, READ: 2, WRITE: 3 }));
const CTL_PREFIXES = new Set(["AG", "AF", "AX", "EG", "EF", "EX"]);
const BOUNDED_CTL_PREFIXES = new Set(["ABG", "ABF", "EBG", "EBF"]);
const PSL_WORDS = /^(always|never|eventually|(within|whilenot|before|until)_?|next(_event)?(_[ae])?|abort|forall|forany|inf|select|W|_)$/;

const covering = ({ at: { source, start } }, last) => ({ source, start, end: last.at.end });
const temporal = (logic, operator, operands, bounds, at) => ({ kind: "temporal", logic, operator, operands, ...(bounds && { bounds }), at });
}}

{
const { nesting, span, fail, reserved, sections } = options;
// Between the brackets of A [p U q], U is no operator of LTL.
let openPaths = 0;
// An operand that has been read already, and with which the next expression starts.
let seed = null;

/** The text just matched, without the blanks and comments after it. */
function here() {
  const { start, end } = range();
  return span({ start, end: Math.max(start, end - blanksBefore[end]) });
}
const blanksBefore = new Int32Array(input.length + 1);

function left(result) {
  nesting.leave();
  return result !== null;
}

/** Groups a flat list of operands by the precedence of the operators between them. */
function group(first, rest) {
  if (rest.length === 0) return first;
  let next = 0;
  const levelAhead = () => (next < rest.length ? LEVELS.get(rest[next][0]) : -1);
  const climb = (tree, least) => {
    for (let level = levelAhead(); level >= least; level = levelAhead()) {
      const [operators, operands, windows] = [[], [tree], []];
      while (levelAhead() === level) {
        const [operator, operand, window] = rest[next++];
        windows.push(window);
        operators.push(operator);
        operands.push(climb(operand, level + 1));
      }
      tree = level === LEVELS.get("U")
        ? operators.reduce((before, operator, i) => temporal("ltl", operator, [before, operands[i + 1]], windows[i], covering(before, operands[i + 1])), tree)
        : { kind: "chain", operators, operands, at: covering(tree, operands.at(-1)) };
    }
    return tree;
  };
  return climb(first, 0);
}

// Signs and suffixes are completed in place. V8 gives a spread copy with a further field a slow form of its own.
function prefixed(signs, operand) {
  let tree = operand;
  for (let i = signs.length - 1; i >= 0; i--) {
    signs[i].operand = tree;
    signs[i].at = covering(signs[i], tree);
    tree = signs[i];
  }
  return tree;
}

function suffixed(base, suffixes) {
  let tree = base;
  for (const suffix of suffixes) {
    suffix.base = tree;
    suffix.at = covering(tree, suffix);
    tree = suffix;
  }
  return tree;
}

/** `(a & b) & c` as `a & b & c`. */
function unbracketed(tree) {
  const inner = tree.kind === "chain" && tree.operands[0].kind === "group" && tree.operands[0].operand;
  const [operator] = tree.operators ?? [];
  if (inner?.kind !== "chain" || operator === "->" || LEVELS.get(inner.operators[0]) !== LEVELS.get(operator)) return tree;
  tree.operators.forEach((each, i) => {
    inner.operators.push(each);
    inner.operands.push(tree.operands[i + 1]);
  });
  return { ...inner, at: tree.at };
}

function interval(low, high) {
  if (low > high) fail("empty-range", `the range ${low}..${high} is empty`, here());
  return { low, high };
}
}

File = _ @Module*
Items = _ items:Section* { return items.flat(); }
Formula = _ @Expression Semicolon?

Module = MODULE name:Name parameters:("(" _ @Identifier|.., Comma| ")" _)? items:Section* {
  return { kind: "module", name: name.name, parameters: parameters ?? [], items: items.flat(), at: name.at };
}

Section = keyword:SectionKeyword @(
    &{ return keyword === "VAR"; } @Declaration*
  / &{ return keyword === "IVAR" || keyword === "FROZENVAR"; } items:Declaration* {
      const instance = items.find(({ kind }) => kind === "instance");
      if (instance) options.notAType(instance, keyword);
      return items.map((item) => ({ ...item, section: keyword }));
    }
  / &{ return keyword === "DEFINE" || keyword === "MDEFINE"; } @Define*
  / &{ return keyword === "ASSIGN"; } @Assign*
  / &{ return keyword === "INIT" || keyword === "INVAR" || keyword === "TRANS"; } body:Expression Semicolon? {
      return { kind: "constraint", phase: keyword.toLowerCase(), body, at: body.at };
    }
  / &{ return keyword === "FAIRNESS" || keyword === "JUSTICE"; } body:Expression Semicolon? {
      return { kind: "justice", body, at: body.at };
    }
  / &{ return keyword === "COMPASSION"; } "(" _ when:Expression Comma after:Expression ")" _ Semicolon? {
      return { kind: "compassion", when, after, at: here() };
    }
  / &{ return keyword === "CONSTANTS"; } names:Symbol|.., Comma| Semicolon { return { kind: "constants", names, at: here() }; }
  / &{ return keyword === "ISA"; } module:Name { return { kind: "isa", module: module.name, at: module.at }; }
  / &{ return keyword === "FUN"; } { fail("unsupported", "uninterpreted functions are not part of NuSMV's language", here()); }
  / &{ return keyword === "PSLSPEC"; } name:Title? psl:Psl context:Context? Semicolon? {
      return { kind: "specification", logic: "psl", name, context, ...psl };
    }
  / &{ return keyword === "COMPUTE"; } name:Title? formula:Query context:Context? Semicolon? {
      return { kind: "specification", logic: "compute", name, context, formula, at: formula.at };
    }
  / &{ return /^(INVAR|CTL|LTL)?SPEC$/.test(keyword); } name:Title? formula:Expression context:Context? Semicolon? {
      const logic = keyword === "INVARSPEC" ? "invariant" : keyword === "LTLSPEC" ? "ltl" : "ctl";
      return { kind: "specification", logic, name, context, formula, at: formula.at };
    }
)

Title = NAME @Path ":=" _
Context = IN @Path
Query = operator:Extreme "[" _ from:Expression Comma to:Expression "]" _ { return temporal("ctl", operator, [from, to], null, here()); }

Declaration = name:Path Colon what:(Instance / type:Type { return { kind: "variable", section: "VAR", type, at: type.at }; }) Semicolon {
  what.name = name;
  return what;
}

Instance = isProcess:PROCESS? module:Name actuals:("(" _ @Expression|.., Comma| ")" _)? !(".." / Dot / Operation / OpenIndex) {
  return { kind: "instance", module: module.name, actuals: actuals ?? [], isProcess: isProcess !== null, at: module.at };
}

Type = Enter @type:PlainType? &{ return left(type); }
PlainType
  = BOOLEAN { return { kind: "boolean-type", at: here() }; }
  / sign:Signedness? WORD "[" _ width:Expression "]" _ { return { kind: "word-type", width, signed: sign === "signed", at: here() }; }
  / "{" _ values:(Symbol / SignedInteger)|1.., Comma| "}" _ { return { kind: "enum-type", values, at: here() }; }
  / ARRAY WORD "[" _ width:Expression "]" _ OF element:ElementType { return { kind: "memory-type", width, element, at: here() }; }
  / ARRAY low:Sum ".." _ high:Sum OF element:ElementType { return { kind: "array-type", low, high, element, at: here() }; }
  / low:Sum ".." _ high:Sum { return { kind: "range-type", low, high, at: here() }; }
ElementType = instance:Instance { options.notAType(instance, "an array"); } / Type

Define = name:Path ":=" _ body:(ArrayBody / Expression) Semicolon { return { kind: "define", name, body, at: name.at }; }
ArrayBody = "[" _ Enter operands:(@(ArrayBody / Expression)|1.., Comma| "]" _)? &{ return left(operands); } {
  return { kind: "array", operands, at: here() };
}

Assign = head:Target ":=" _ value:Expression Semicolon {
  return { kind: "assign", phase: head.phase, target: head.target, value, at: head.at };
}
Target
  = phase:Moment "(" _ target:Path ")" _ { return { phase, target, at: here() }; }
  / target:Path { return { phase: "invar", target, at: target.at }; }

Path = base:(Name / Self) suffixes:Suffix* { return suffixed(base, suffixes); }
Suffix = Member / Subscript
Member = Dot name:(Identifier / @$[0-9]+ _) { return { kind: "member", base: null, name, at: here() }; }
Subscript = OpenIndex index:Expression low:(Colon @Expression)? "]" _ {
  return low ? { kind: "select", base: null, high: index, low, at: here() } : { kind: "index", base: null, index, at: here() };
}

Expression = Enter @tree:Implication? &{ return left(tree); }
Implication = first:Conditional rest:(Arrow Conditional)* { return group(first, rest); }
Conditional = first:Logical rest:(Question @Expression Colon @Logical)* {
  if (rest.length === 0) return first;
  const guards = [first, ...rest.map(([, otherwise]) => otherwise)];
  const last = guards.pop();
  return {
    kind: "case",
    guards: [...guards, { kind: "boolean", value: true, at: last.at }],
    branches: [...rest.map(([then]) => then), last],
    at: covering(first, last),
  };
}
Logical = first:Unit rest:Connected* { return group(first, rest); }
Connected = operator:Connective window:(&{ return operator === "U" || operator === "S"; } @Window)? operand:Unit {
  return [operator, operand, window];
}
Unit = !Seeded &TemporalAhead @Temporal / first:Collection rest:(Relation Collection)* { return group(first, rest); }
Collection
  = &Seeded @Sum
  / &RangeAhead bounds:Interval { return { kind: "range", ...bounds, at: here() }; }
  / OpenSet operands:Expression|1.., Comma| "}" _ { return { kind: "set", operands, at: here() }; }
  / Sum
Sum = first:Operand rest:(Operation Operand)* { return group(first, rest); }
Operand
  = base:Seed suffixes:Suffix* { return suffixed(base, suffixes); }
  / signs:Sign* base:Primary suffixes:Suffix* { return prefixed(signs, suffixed(base, suffixes)); }

// Programs print a long conjunction as ((((a & b) & c) & d) ...). Such a run of brackets is read without recursion.
Run = opens:(Open { return offset(); })+ (
    operand:Expression ")" _ {
      seed = { kind: "group", operand: unbracketed(operand), at: { ...here(), start: opens.pop() } };
    }
  )|{ return opens.length; }| @Seed
LongRun = Open|8|
Seeded = &{ return seed !== null; }
Seed = Seeded { const tree = seed; seed = null; return tree; }

Primary
  = Name
  / Constant
  / &LongRun @Run
  / !LongRun Open operand:Expression ")" _ { return { kind: "group", operand, at: here() }; }
  / CASE arms:(@Expression Colon @Expression Semicolon)+ ESAC {
      return { kind: "case", guards: arms.map(([guard]) => guard), branches: arms.map(([, branch]) => branch), at: here() };
    }
  / name:Builtin "(" _ operands:Expression|1.., Comma| ")" _ {
      const arity = ARITIES.get(name);
      if (arity > 0 && operands.length !== arity) {
        fail("wrong-arguments", `${name} takes ${arity} argument${arity > 1 ? "s" : ""}, not ${operands.length}`, here());
      }
      return { kind: "call", name, operands, at: here() };
    }
  / CONSTARRAY "(" _ like:("typeof" _ "(" _ @Path ")" _ / Type) Comma element:Expression ")" _ {
      return { kind: "filled", like, element, at: here() };
    }
  / Self

TemporalAhead = ("!" _)* ([AE] "B"? [GFX] / [AEGFXYZHO]) !WordPart
Temporal = signs:Sign* Enter tree:Modality? &{ return left(tree); } { return prefixed(signs, tree); }
Modality
  = quantifier:[AE] !WordPart _ "[" _ &{ return ++openPaths; } before:Expression bounds:Until after:Expression "]" _ {
      openPaths--;
      return temporal("ctl", quantifier + (bounds ? "BU" : "U"), [before, after], bounds, here());
    }
  / operator:Word _ form:(
      &{ return CTL_PREFIXES.has(operator); } { return ["ctl", null]; }
    / &{ return BOUNDED_CTL_PREFIXES.has(operator); } bounds:Interval { return ["ctl", bounds]; }
    / &{ return /^[GFHO]$/.test(operator); } bounds:Window? { return ["ltl", bounds]; }
    / &{ return /^[XYZ]$/.test(operator); } { return ["ltl", null]; }
  ) operand:Unit { return temporal(form[0], operator, [operand], form[1], here()); }
Until = UNTIL { return null; } / BU @Interval
Window = "[" _ low:Integer Comma high:Integer "]" _ { return interval(low, high); }
Interval = low:SignedInteger ".." _ high:SignedInteger { return interval(low, high); }
RangeAhead = SignedInteger ".."

Psl = parts:PslPart+ {
  const names = parts.flat(Infinity).filter((part) => part?.kind);
  const bound = new Set(names.filter(({ kind }) => kind === "bound").map(({ name }) => name));
  return { names: names.filter(({ kind, name }) => kind !== "bound" && !(kind === "name" && bound.has(name))), at: here() };
}
PslPart
  = FORALL name:Identifier { return { kind: "bound", name }; }
  / [({[] _ Enter @parts:(@(PslPart / Semicolon)* PslClose)? &{ return left(parts); }
  / CASE Enter @parts:(@(PslPart / Semicolon)* ESAC)? &{ return left(parts); }
  / word:Word &{ return (reserved.has(word) || PSL_WORDS.test(word)) && !sections.has(word) && !/^(MODULE|IN|case|esac)$/.test(word); } _ { return null; }
  / base:Name suffixes:Member* { return suffixed(base, suffixes); }
  / (Member / [0-9] [0-9A-Za-z_]* _ / [-!&|<>=+*/:,.?@^] _) { return null; }
PslClose "a closing bracket" = [)}\]] _

Constant "an expression"
  = text:$("0" [us]? [bBoOdDhH] [0-9]* "_" [0-9a-fA-F] [0-9a-fA-F_]*) _ { return { kind: "word", text, at: here() }; }
  / ([0-9]+ ("." [0-9]+ / [eE] [+-]? [0-9]+)) { fail("unsupported", "real numbers are not finite-state", here(), "scale them to a range of integers"); }
  / ("+" _)? value:Integer { return { kind: "integer", value, at: here() }; }
  / value:("TRUE" / "FALSE") Boundary { return { kind: "boolean", value: value === "TRUE", at: here() }; }
SignedInteger "an integer" = sign:(@[+-] _)? value:Integer { return sign === "-" ? 0 - value : value; }
Integer "an integer" = digits:$[0-9]+ _ {
  if (Number(digits) >= 2 ** 31) fail("too-large", "an integer is at most 2147483647", here(), "a word can hold more");
  return Number(digits);
}

Symbol = parts:Identifier|1.., Dot| { return parts.join("."); }
Name = name:Identifier { return { kind: "name", name, at: here() }; }
Identifier "a name" = @(@word:Word !{ return reserved.has(word); } / $('"' [^"]* '"')) _
Word = $([A-Za-z_] WordPart*)
WordPart = [A-Za-z0-9_$#-]
Boundary = !WordPart _

Self "a name" = "self" Boundary { return { kind: "name", name: "self", at: here() }; }
Sign "an expression" = sign:[!-] _ { return { kind: sign === "!" ? "not" : "minus", operand: null, at: here() }; }
Open "an expression" = "(" _
OpenSet "an expression" = "{" _
Builtin "an expression" = @word:Word &{ return ARITIES.has(word); } _
CASE "an expression" = "case" Boundary
CONSTARRAY "an expression" = "CONSTARRAY" Boundary
Arrow "an operator" = @("->" / "<->") _
Question "an operator" = "?" _
Connective "an operator" = @("&" / "|" / @("xor" / "xnor" / @[USVT] &{ return openPaths === 0; }) !WordPart) _
Relation "an operator" = @("=" / "!=" / "<=" / ">=" / @"<" !"->" / ">" / @("in" / "union") !WordPart) _
Operation "an operator" = @("+" / @"-" !">" / "*" / "/" / "<<" / ">>" / "::" / @"mod" !WordPart) _
OpenIndex "an operator" = "[" _
Dot "an operator" = "." !"." _
Colon '":"' = ":" ![:=] _
Comma = "," _
Semicolon = ";" _ { return null; }

SectionKeyword "a section such as VAR" = @word:Word &{ return sections.has(word); } _
Moment "a name" = phase:("init" / "next") Boundary { return phase === "init" ? "init" : "trans"; }
Signedness "a type" = @("signed" / "unsigned") Boundary
Extreme "MIN or MAX" = @("MIN" / "MAX") Boundary
MODULE '"MODULE"' = "MODULE" Boundary
NAME '"NAME"' = "NAME" Boundary
IN "an operator" = "IN" Boundary
PROCESS "a type" = "process" Boundary
BOOLEAN "a type" = "boolean" Boundary
WORD "a type" = ("word" / "Word") Boundary
ARRAY "a type" = "array" Boundary
FORALL "an expression" = ("forall" / "forany") Boundary
OF '"of"' = "of" Boundary
ESAC '"esac"' = "esac" Boundary
UNTIL '"U"' = "U" Boundary
BU '"BU"' = "BU" Boundary

Enter = &{ nesting.enter(span({ start: offset(), end: offset() + 1 }), "name the inner parts with DEFINE"); return true; }

_ "blanks" = Blanks?
Blanks = ([ \t\n\f\v\x1a]+ / "--" [^\n]* / Comment / LineMarker)+ { blanksBefore[range().end] = range().end - offset(); }
Comment = "/--" (!"--/" .)* closed:"--/"? {
  if (!closed) fail("syntax", "this comment is never closed", span({ start: offset(), end: offset() + 3 }), "end it with --/");
}
LineMarker = &{ return offset() === 0 || input[offset() - 1] === "\n"; } "# " [0-9] [^\n]*
