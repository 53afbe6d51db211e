package org.adjoint4j.internal;

import org.adjoint4j.Objective;

/** Tells an objective with Hessian-vector products of its own from one that leaves them to the default differences. */
public final class OwnProducts {
    private static final ClassValue<Boolean> OVERRIDES = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            try {
                return !type.getMethod("hessianVectorProduct", double[].class, double[].class, double[].class)
                        .getDeclaringClass()
                        .equals(Objective.class);
            } catch (NoSuchMethodException e) {
                throw new IllegalStateException("every Objective has this method", e);
            }
        }
    };

    private OwnProducts() {}

    public static boolean existIn(Objective objective) {
        return OVERRIDES.get(objective.getClass());
    }
}
