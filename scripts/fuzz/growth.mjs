// Text that is grown from a small grammar. It parses, and so tries the compilers on what no model of ours combines.

/** `%X` stands for one of the forms of X. The first of each leads soonest to an end. */
const FORMS = {
  N: "1; 1; 2; 2; 3; 0; 8; 8; 8; %O",
  O: "31; 60; 60; 200; 1000; 4000; 70000; 2000000000; 2147483647",
  // SMV
  B: `b; c; TRUE; %I = %I; %I < %I; %W = %W; %W < %W; %X = %X; %X in %S; %S in %S; !(%B); (%B & %B); (%B -> %B);
    (%B xor %B); bool(%X); next(%B); %A[%I]; %A = %A; AG (%B); (%B ? %B : %B)`,
  I: `%N; x; y; z; -%N; (%I + %I); (%I * %I); (%I / %I); (%I mod %I); abs(%I); max(%I, %I); toint(%X); count(%B, %B);
    sizeof(%W); %A[%I]; (%B ? %I : %I); next(%I)`,
  W: `w; 0ud%N_%N; (%W :: %W); (%W * w); (w / %W); (%W + %W); (%W << %I); (%W >> %W); %W[%N:%N]; resize(%W, %N);
    extend(%W, %N); signed(%W); word1(%B); swconst(%I, %N); READ(%A, %W); -(%W)`,
  S: "0..%N; -%N..%N; {%X, %X}; (%S union %X); (%B ? %S : %X)",
  A: "a; CONSTARRAY(array %N..%N of %T, %X); CONSTARRAY(typeof(a), %X); WRITE(%A, %W, %X); (%B ? %A : %A); next(%A)",
  X: "e; p; %B; %I; %I; %W; %S; %A; (%B ? %X : %X); case %B : %X;%B : %X;esac; self",
  T: "boolean; 0..%N; -%N..%N; %I..%I; word[%N]; {p, %N}; array 0..%N of %T; array word[%N] of %T",
  V: "x; z; b; e; w; a; a[%I]",
  names:
    "MODULE main VAR b : boolean;c : boolean;e : {p,q};x : 0..3;y : -2..2;z : 0..%N;w : word[%N];a : array 0..2 of %T;",
  smv: `INVAR %B; TRANS %B; SPEC %B; INVARSPEC %B; FAIRNESS %B; DEFINE d := %X;; DEFINE t := [%X, %X];; VAR v : %T;;
    ASSIGN %V := %X;; ASSIGN next(%V) := %X;; ASSIGN init(z) := %I;`,
  // FSP
  E: "%N; %N; K; (%E + %E); (%E - %E); (%E * %E); (%E / %E); (%E << %E); '%L; #{%L}; @({%L}, %E)",
  L: "a; b; a[%E]; a[0..%N]; %L.%L; [0..%N]; {%L, %L}; [i:0..%N].c[i]",
  P: "G; END; STOP; ERROR; H[%E]; (%L -> %P); (%L -> %P | when %E %L -> %P); if %E then %P else %P; F;G; G(%E);END",
  C: "G; G(%E); F; U(%E); (%C || %C); %L:(%C); %L::(%C); (%C)/{%L/%L}; forall [0..%N] %C; if %E then %C",
  M: "; ; minimal; deterministic; property",
  H: "; ; \\{%L}; @{%L}",
  Y: "; ; <<{%L}; >>{%L}",
  fsp: "F = (f -> END). %M G(K=1) = %P, H[j:0..%N] = %P %H. %M ||U(K=1) = %C %Y %H. %M ||V(K=2) = (U || %C) %Y %H.",
};
const forms = new Map(Object.entries(FORMS).map(([name, text]) => [name, text.split(/;\s+/)]));

const grow = (name, random, depth) =>
  (depth > 0 ? random.pick(forms.get(name)) : forms.get(name)[0]).replace(/%([A-Z])/g, (_, inner) =>
    grow(inner, random, "NO".includes(inner) ? 1 : depth - 1),
  );

/** A model in `language`, if that has a grammar here. */
export function growth(language, random) {
  const depth = 2 + random.below(4);
  if (language === "smv") return `${grow("names", random, 1 + random.below(2))}\n${grow("smv", random, depth)}`;
  return language === "fsp" ? grow("fsp", random, depth) : undefined;
}
