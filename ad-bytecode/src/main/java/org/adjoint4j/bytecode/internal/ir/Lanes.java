package org.adjoint4j.bytecode.internal.ir;

/**
 * The layout of a shadow: the numbers that it holds for each number of the program, side by side. The adjoint comes
 * first, then the value's tangent in each direction, then the adjoint's.
 *
 * @param adjoints whether the code has a reverse sweep
 */
public record Lanes(boolean adjoints, int directions) {
    public static final int ADJOINT = 0;
    public static final Lanes GRADIENT = new Lanes(true, 0);

    public int width() {
        return adjoints ? 1 + 2 * directions : directions;
    }

    public int tangent(int direction) {
        return adjoints ? 1 + direction : direction;
    }

    public int adjointTangent(int direction) {
        return 1 + directions + direction;
    }

    /** Whether the reverse sweep writes this lane. */
    public boolean isReverse(int lane) {
        return adjoints && (lane == ADJOINT || lane > directions);
    }

    /** The length of the shadow of so many numbers. */
    public int lengthFor(int numbers) {
        return Math.multiplyExact(numbers, width());
    }

    public int index(int element, int lane) {
        return element * width() + lane;
    }

    /** The same in generated code. Lane 0 of the element past the last gives the length. */
    public Value index(Builder builder, Value element, int lane) {
        return builder.add(builder.mul(element, width()), lane);
    }
}
