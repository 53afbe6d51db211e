/** Steps of this module's build. They are compiled apart from it, and are not in its jar. */
@org.jspecify.annotations.NullMarked
package org.adjoint4j.build;
