/** The few complex operations that the Riccati equations need, accurate for small arguments too. */
export class Complex {
  // Only declared: a class field starts as undefined, which makes transforms a third slower in V8.
  declare readonly re: number;
  declare readonly im: number;

  constructor(re: number, im: number) {
    this.re = re;
    this.im = im;
  }

  get norm(): number {
    return this.re * this.re + this.im * this.im;
  }

  plus(other: Complex): Complex {
    return new Complex(this.re + other.re, this.im + other.im);
  }

  minus(other: Complex): Complex {
    return new Complex(this.re - other.re, this.im - other.im);
  }

  /** factor · this + offset */
  scaled(factor: number, offset = 0): Complex {
    return new Complex(factor * this.re + offset, factor * this.im);
  }

  times({ re, im }: Complex): Complex {
    return new Complex(this.re * re - this.im * im, this.re * im + this.im * re);
  }

  over({ re, im, norm }: Complex): Complex {
    return new Complex((this.re * re + this.im * im) / norm, (this.im * re - this.re * im) / norm);
  }

  /** The root with a real part of at least zero. */
  sqrt(): Complex {
    const larger = Math.sqrt(0.5 * (Math.sqrt(this.norm) + Math.abs(this.re)));
    if (larger === 0) return ZERO;
    const smaller = this.im / (2 * larger);
    if (this.re >= 0) return new Complex(larger, smaller);
    return new Complex(Math.abs(smaller), this.im < 0 ? -larger : larger);
  }

  /** (eᶻ − 1)/z, which is 1 at 0. */
  exprel(): Complex {
    if (this.norm < 1e-40) return ONE;
    const rise = Math.expm1(this.re);
    const sine = Math.sin(0.5 * this.im);
    const chord = 2 * sine * (1 + rise);
    return new Complex(rise - chord * sine, chord * Math.cos(0.5 * this.im)).over(this);
  }

  /** log(1 + z)/z on the principal branch, which is 1 at 0. */
  logrel(): Complex {
    const { re, im, norm } = this;
    if (norm < 1e-40) return ONE;
    const size = norm < 0.25 ? Math.log1p(2 * re + norm) : Math.log((1 + re) ** 2 + im * im);
    return new Complex(0.5 * size, Math.atan2(im, 1 + re)).over(this);
  }
}

export const ZERO = new Complex(0, 0);
export const ONE = new Complex(1, 0);
