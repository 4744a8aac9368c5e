//! The functions and relations that claims may use, with their names in every edition and their types.

use crate::lang::{Command, Op};

/// The type of a [`super::Formula`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Prop,
    /// A proposition about the current state.
    Assertion,
    /// `nat`; in CSE 505, `Z`.
    Number,
    Bool,
    /// A program variable's name.
    Variable,
    State,
    Aexp,
    Bexp,
    Com,
    Decorated,
    Instruction,
    /// A list of instructions.
    Code,
    /// A list of numbers, top first.
    Stack,
    /// `SContinue` or `SBreak`.
    Signal,
    /// `RNormal st` or `RError`.
    Result,
    /// In a row, whatever fits the other arguments. Also options and tuples.
    Any,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Not,
    /// Any number of propositions, and so for `Or`.
    And,
    Or,
    Implies,
    Iff,
    Eq,
    Neq,
    Le,
    Lt,
    Ge,
    Gt,

    Plus,
    /// Cut off at 0, except in CSE 505.
    Minus,
    Mult,
    /// Coq's, which rounds down.
    Div,
    Mod,
    Pow,
    Succ,
    Pred,
    Min,
    Max,
    Fact,
    Parity,
    Pow2,
    Fib,
    Ev,
    /// A place in [`super::Statement::fixpoints`].
    Fixpoint(u32),
    Eqb,
    Leb,
    Ltb,
    Even,
    Odd,
    Negb,
    Andb,
    Orb,
    /// Coq's `if v then t else t`.
    IfThenElse,

    Empty,
    /// `st, x1, n1, x2, n2, …`, oldest first.
    Update,
    /// `st x`
    Lookup,
    /// `[t; t; …]`
    List,
    Cons,
    Append,
    /// `(t, t, …)`
    Tuple,
    Some,
    None,
    SContinue,
    SBreak,
    RNormal,
    RError,

    /// Constructors, for syntax with a part that is bound or computed. All other syntax is in the tree.
    ANum,
    AId,
    BNot,
    Operator(Op),
    /// Its parts, as [`crate::lang::Tree::build`] takes them.
    Command(Command),

    /// Where the text gives no state, it is `Empty`. So for `Beval`, `AevalR` and `BevalR`.
    Aeval,
    Beval,
    /// On expressions of both sorts and on commands, and so for `FoldConstants`.
    Optimize0plus,
    FoldConstants,
    Optimizer,
    SubstAexp,
    NoWhiles,
    CevalFunNoWhile,
    CevalStep2,
    CevalStep,
    TestCeval,
    SCompile,
    SExecute,
    InterpStep,
    Run,

    AevalR,
    BevalR,
    /// `st =[ c ]=> st'`, where the end may be a `Result` too.
    Ceval,
    /// `st =[ c ]=> st' / s`
    CevalSignal,
    /// `a / st -->a a'` and `b / st -->b b'`, as `st, a, a'`.
    ExpressionStep,
    /// `c / st --> c' / st'`, as `st, c, st', c'`: the lecture's order. So for `Multistep`, `-->*`.
    Step,
    Multistep,
    StepN,
    /// `st, (code, stack), (code', stack')`
    StackStep,
    StackMultistep,
    Aequiv,
    Bequiv,
    Cequiv,
    Capprox,
    VarNotUsed,

    /// `P st`
    Holds,
    /// A guard as an assertion.
    Bassn,
    /// `P [X |-> a]`
    Substitute,
    /// `P ->> Q`
    Entails,
    /// `P <<->> Q`
    Equivalent,
    Triple,
    IsWp,
    /// What a decorated program claims when it stands alone.
    VerificationConditions,
    OuterTripleValid,
    EraseD,
    PreconditionFrom,
    PostconditionFrom,
}

pub(crate) struct FunctionRow {
    /// Today's first. None where it has only a notation.
    pub names: &'static [&'static str],
    /// Empty too where their number varies.
    pub parameters: &'static [Type],
    pub result: Type,
}

/// Defines `Function::row`, and `Function::PLAIN`, which lists those without a field.
macro_rules! table {
    ($($function:ident [$($name:literal),*] ($($parameter:ident),*) -> $result:ident;)*) => {
        impl Function {
            const PLAIN: &[Self] = &[$(Self::$function),*];

            pub fn row(self) -> &'static FunctionRow {
                match self {
                    $(Self::$function => &FunctionRow {
                        names: &[$($name),*],
                        parameters: &[$(Type::$parameter),*],
                        result: Type::$result,
                    },)*
                    Self::Command(_) => &FunctionRow { names: &[], parameters: &[], result: Type::Com },
                    Self::Fixpoint(_) | Self::Operator(_) => {
                        &FunctionRow { names: &[], parameters: &[], result: Type::Any }
                    }
                }
            }
        }
    };
}

table! {
    Not ["not"] (Prop) -> Prop;
    And ["and"] (Prop, Prop) -> Prop;
    Or ["or"] (Prop, Prop) -> Prop;
    Implies [] (Prop, Prop) -> Prop;
    Iff ["iff"] (Prop, Prop) -> Prop;
    Eq ["eq"] (Any, Any) -> Prop;
    Neq [] (Any, Any) -> Prop;
    Le ["le"] (Number, Number) -> Prop;
    Lt ["lt"] (Number, Number) -> Prop;
    Ge ["ge"] (Number, Number) -> Prop;
    Gt ["gt"] (Number, Number) -> Prop;

    Plus ["add", "plus", "Nat.add"] (Number, Number) -> Number;
    Minus ["sub", "minus", "Nat.sub"] (Number, Number) -> Number;
    Mult ["mul", "mult", "Nat.mul"] (Number, Number) -> Number;
    Div ["div", "Nat.div"] (Number, Number) -> Number;
    Mod ["modulo", "Nat.modulo"] (Number, Number) -> Number;
    Pow ["pow", "Nat.pow"] (Number, Number) -> Number;
    Succ ["S", "succ", "Nat.succ"] (Number) -> Number;
    Pred ["pred", "Nat.pred"] (Number) -> Number;
    Min ["min", "Nat.min"] (Number, Number) -> Number;
    Max ["max", "Nat.max"] (Number, Number) -> Number;
    Fact ["fact", "real_fact", "factorial"] (Number) -> Number;
    Parity ["parity"] (Number) -> Number;
    Pow2 ["pow2"] (Number) -> Number;
    Fib ["fib"] (Number) -> Number;
    Ev ["ev"] (Number) -> Prop;
    Eqb ["eqb", "beq_nat", "Nat.eqb"] (Number, Number) -> Bool;
    Leb ["leb", "ble_nat", "Nat.leb"] (Number, Number) -> Bool;
    Ltb ["ltb", "Nat.ltb"] (Number, Number) -> Bool;
    Even ["even", "evenb", "Nat.even"] (Number) -> Bool;
    Odd ["odd", "oddb", "Nat.odd"] (Number) -> Bool;
    Negb ["negb"] (Bool) -> Bool;
    Andb ["andb"] (Bool, Bool) -> Bool;
    Orb ["orb"] (Bool, Bool) -> Bool;
    IfThenElse [] (Bool, Any, Any) -> Any;

    Empty ["empty_st", "empty_state", "empty"] () -> State;
    Update ["t_update", "update"] (State, Variable, Number) -> State;
    Lookup [] (State, Variable) -> Number;
    List ["nil"] () -> Any;
    Cons ["cons"] (Any, Any) -> Any;
    Append ["app"] (Any, Any) -> Any;
    Tuple [] () -> Any;
    Some ["Some"] (Any) -> Any;
    None ["None"] () -> Any;
    SContinue ["SContinue"] () -> Signal;
    SBreak ["SBreak"] () -> Signal;
    RNormal ["RNormal"] (State) -> Result;
    RError ["RError"] () -> Result;

    ANum [] (Number) -> Aexp;
    AId [] (Variable) -> Aexp;
    BNot [] (Bexp) -> Bexp;

    Aeval ["aeval", "interp_expr"] (State, Aexp) -> Number;
    Beval ["beval"] (State, Bexp) -> Bool;
    Optimize0plus
        ["optimize_0plus", "optimize_0plus_aexp", "optimize_0plus_b", "optimize_0plus_bexp", "optimize_0plus_com"]
        (Any) -> Any;
    FoldConstants ["fold_constants_aexp", "fold_constants_bexp", "fold_constants_com"] (Any) -> Any;
    Optimizer ["optimizer"] (Com) -> Com;
    SubstAexp ["subst_aexp"] (Variable, Aexp, Aexp) -> Aexp;
    NoWhiles ["no_whiles"] (Com) -> Bool;
    CevalFunNoWhile ["ceval_fun_no_while", "ceval_step1"] (State, Com) -> State;
    CevalStep2 ["ceval_step2"] (State, Com, Number) -> State;
    CevalStep ["ceval_step", "ceval_step3"] (State, Com, Number) -> Any;
    TestCeval ["test_ceval"] (State, Com) -> Any;
    SCompile ["s_compile"] (Aexp) -> Code;
    SExecute ["s_execute"] (State, Stack, Code) -> Stack;
    InterpStep ["interp_step"] (State, Com) -> Any;
    Run ["run"] (Number, State, Com) -> Any;

    AevalR ["aevalR", "eval"] (State, Aexp, Number) -> Prop;
    BevalR ["bevalR"] (State, Bexp, Bool) -> Prop;
    Ceval ["ceval"] (Com, State, Any) -> Prop;
    CevalSignal [] (Com, State, State, Signal) -> Prop;
    ExpressionStep ["astep", "bstep"] (State, Any, Any) -> Prop;
    Step ["step"] (State, Com, State, Com) -> Prop;
    Multistep ["step_star"] (State, Com, State, Com) -> Prop;
    StepN ["step_n"] (State, Com, Number, State, Com) -> Prop;
    StackStep ["stack_step"] (State, Any, Any) -> Prop;
    StackMultistep ["stack_multistep"] (State, Any, Any) -> Prop;
    Aequiv ["aequiv"] (Aexp, Aexp) -> Prop;
    Bequiv ["bequiv"] (Bexp, Bexp) -> Prop;
    Cequiv ["cequiv"] (Com, Com) -> Prop;
    Capprox ["capprox", "refines"] (Com, Com) -> Prop;
    VarNotUsed ["var_not_used_in_aexp"] (Variable, Aexp) -> Prop;

    Holds [] (Assertion, State) -> Prop;
    Bassn ["bassertion", "bassn"] (Bexp) -> Assertion;
    Substitute [] (Assertion, Variable, Aexp) -> Assertion;
    Entails ["assert_implies"] (Assertion, Assertion) -> Prop;
    Equivalent [] (Assertion, Assertion) -> Prop;
    Triple ["valid_hoare_triple", "hoare_triple"] (Assertion, Com, Assertion) -> Prop;
    IsWp ["is_wp"] (Assertion, Com, Assertion) -> Prop;
    VerificationConditions ["verification_conditions_from", "verification_conditions_dec"] (Decorated) -> Prop;
    OuterTripleValid ["outer_triple_valid", "dec_correct"] (Decorated) -> Prop;
    EraseD ["erase_d", "extract_dec"] (Decorated) -> Com;
    PreconditionFrom ["precondition_from", "pre_dec"] (Decorated) -> Assertion;
    PostconditionFrom ["postcondition_from", "post_dec"] (Decorated) -> Assertion;
}

impl Function {
    pub fn named(name: &str) -> Option<Self> {
        Self::PLAIN.iter().copied().find(|function| function.row().names.contains(&name))
    }
}
