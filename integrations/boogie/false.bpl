// Only the assertion for numbers below one can fail.

procedure Square(x: real)
  requires x > 0.0;
{
  if (x >= 1.0) {
    assert x * x >= x;
  } else {
    assert x * x >= x;
  }
}
