//! For which velocities does a moving square hit a moving disc? And when, for one of them?

use cadsolve::{Answer, Bool, Limits, Real, Solver, Unknown};

fn main() -> Result<(), Unknown> {
    let [t, x, y, vx, vy] = ["t", "x", "y", "vx", "vy"].map(Real::variable);
    let (across, up) = (&x - &vx * &t, &y - &vy * &t);
    let in_square = across.ge(-1) & across.le(1) & up.ge(-9) & up.le(-7);
    let touch = t.gt(0) & in_square & ((&x - &t).pow(2) + y.pow(2)).le(1);

    let (mut solver, limits) = (Solver::new(), Limits::new());
    println!("they collide if {}", solver.eliminate(&Bool::exists(&["t", "x", "y"], &touch), &limits)?);

    solver.assert(touch & vx.equals(1) & vy.equals(2));
    if let Answer::Sat(model) = solver.check(&limits) {
        println!("with velocity (1, 2) they overlap at t = {}", model.value(&t, &limits)?);
    }
    Ok(())
}
