/**
 * Plain Java that the generator lifts in place of code that is native, reflective or too tangled. A model gives the
 * same bits as the method that it replaces; a surrogate gives only its derivatives. The table of calls says where each
 * is used.
 */
package org.adjoint4j.bytecode.internal.model;
