//! The easy-smt crate as a client, with the flags that it is usually given for Z3.

use easy_smt::{ContextBuilder, Response};

#[test]
fn easy_smt_checks_reads_values_and_gets_a_core() -> std::io::Result<()> {
    let mut context =
        ContextBuilder::new().solver(env!("CARGO_BIN_EXE_cadsolve")).solver_args(["-smt2", "-in", "-v:0"]).build()?;
    let x = context.declare_const("x", context.real_sort())?;
    let cube = context.times(x, context.times(x, x));
    context.assert(context.named("cube", context.eq(cube, context.decimal(-3.375))))?;
    assert_eq!(context.check()?, Response::Sat);
    let value = context.get_value(vec![x])?[0].1;
    assert_eq!(context.display(value).to_string(), "(- (/ 3.0 2.0))");
    context.push()?;
    context.assert(context.named("positive", context.gt(x, context.numeral(0))))?;
    assert_eq!(context.check()?, Response::Unsat);
    let core = context.get_unsat_core()?;
    assert_eq!(context.display(core).to_string(), "(cube positive)");
    context.pop()?;
    assert_eq!(context.check_assuming([context.lt(x, context.numeral(0))])?, Response::Sat);
    context.exit()
}
