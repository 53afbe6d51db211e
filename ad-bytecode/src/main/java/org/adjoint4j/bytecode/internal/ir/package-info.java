/**
 * The intermediate representation: SSA with structured control flow, in which {@link Ops.Branch} and {@link Ops.Loop} hold
 * their bodies as regions.
 *
 * <ul>
 *   <li>{@link Opcode} lists the operations, and {@link Ops} their typed views: {@code op instanceof Ops.Call call}.
 *   <li>{@link Op.Spec} has a factory for each kind of operation, and {@link Builder} appends it to a region.
 *   <li>{@link Linear} holds the linear rules, and {@link Opcode.Role} says how else a derivative may pass.
 *   <li>A pass is a {@link Rewriter}, which copies a program. {@link Verifier} states what must hold after each.
 * </ul>
 */
package org.adjoint4j.bytecode.internal.ir;
