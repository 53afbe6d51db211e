package org.adjoint4j.internal;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Says which partial derivative a method of {@link Rules} computes. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Partial {
    /** Methods of {@code Math} and {@code StrictMath}, or the operators {@code /} and {@code %}. */
    String[] of();

    /** The position of the argument that varies. */
    int by() default 0;
}
