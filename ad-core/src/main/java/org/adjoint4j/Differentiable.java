package org.adjoint4j;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a method that is meant to be differentiated. With {@code ad-bytecode} on javac's processor path, the build
 * fails if it cannot be, and names the line. The check runs none of your code, and leaves to the run what depends on
 * the objects and settings that the method is given. At run time the mark is optional, and has no effect.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Differentiable {
    /**
     * The names of the parameters that vary; each is a {@code double}, a {@code float} or an array of them. The default
     * is the first {@code double[]}, or without one the first parameter that could vary.
     */
    String[] wrt() default {};

    /**
     * The classes of libraries whose {@link Derivative} rules you pass to {@code Adjoint.of}. The check finds the rules
     * that are compiled together with the method by itself.
     */
    Class<?>[] rules() default {};
}
