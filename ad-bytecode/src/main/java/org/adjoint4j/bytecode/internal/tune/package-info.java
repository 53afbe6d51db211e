/** The passes that shape finished code for HotSpot. They change how adjoints round, and values only on request. */
package org.adjoint4j.bytecode.internal.tune;
