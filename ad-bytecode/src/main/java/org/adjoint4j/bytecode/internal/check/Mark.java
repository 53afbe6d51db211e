package org.adjoint4j.bytecode.internal.check;

import java.util.List;

/**
 * A method that is marked as differentiable.
 *
 * @param owner the binary name of its class
 * @param parameters the binary names of its parameters' types, as {@link Class#getTypeName()} gives them
 * @param variables the positions of the parameters that vary
 * @param rules the binary names of classes with rules
 */
record Mark(String owner, String name, List<String> parameters, List<Integer> variables, List<String> rules) {}
