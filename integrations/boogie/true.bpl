// Each procedure meets its contract.

procedure Mean(a: real, b: real) returns (m: real)
  ensures m * m >= a * b;
{
  m := (a + b) / 2.0;
}

function root(x: real): real;
axiom (forall x: real :: {root(x)} x >= 0.0 ==> root(x) >= 0.0 && root(x) * root(x) == x);

procedure Length(x: real, y: real) returns (d: real)
  ensures d >= x && d >= y;
{
  d := root(x * x + y * y);
}

function square(x: real): real { x * x }

procedure Heron(a: real, steps: int) returns (x: real)
  requires a >= 1.0;
  ensures square(x) >= a;
{
  var i: int;
  x, i := a, 0;
  while (i < steps)
    invariant x > 0.0 && square(x) >= a;
  {
    x, i := (x + a / x) / 2.0, i + 1;
  }
}

procedure Round(x: real) returns (n: int)
  ensures square(real(n) - x) <= 0.25;
{
  n := int(x + 0.5);
}

procedure Rotate(v: [int]real, c: real, s: real) returns (w: [int]real)
  requires c * c + s * s == 1.0;
  ensures w[0] * w[0] + w[1] * w[1] == v[0] * v[0] + v[1] * v[1];
{
  w := v;
  w[0] := c * v[0] - s * v[1];
  w[1] := s * v[0] + c * v[1];
}
