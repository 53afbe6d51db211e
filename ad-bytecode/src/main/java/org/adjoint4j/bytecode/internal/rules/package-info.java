/**
 * What calls mean to a derivative. {@link Meanings} is the place to ask, and {@link CallTable} holds the facts. {@link
 * Partials} builds IR from the rules of elementary functions, and {@link RuleBodies} from those of a user's.
 */
package org.adjoint4j.bytecode.internal.rules;
