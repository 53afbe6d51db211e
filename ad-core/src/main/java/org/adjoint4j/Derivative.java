package org.adjoint4j;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a static method as one partial derivative of another method, which the generator then calls and does not read.
 *
 * <p>The other method returns a double and changes none of its arguments. The rule takes its arguments, the receiver
 * first if it has one, and may take its result as a last one. It returns a double for a double argument, and the whole
 * gradient as a {@code double[]} for a {@code double[]} argument. If the result depends on the inputs in a way that no
 * rule covers, the call is refused. Second derivatives come from differentiating the rule.
 *
 * <p>A rule is found in the class that declares the method, in the class that calls it, in the classes that enclose
 * either, and in those given to {@code Adjoint.of}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Derivative {
    /** The name of the method. */
    String of();

    /** The class that declares the method, if the rule's own class does not. */
    Class<?> in() default Derivative.class;

    /** The position of the argument that varies, from 0, not counting a receiver. */
    int by() default 0;
}
