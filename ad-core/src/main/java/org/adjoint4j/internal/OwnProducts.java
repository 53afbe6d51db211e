package org.adjoint4j.internal;

import org.adjoint4j.Objective;
import org.jspecify.annotations.Nullable;

/**
 * Keeps solvers from the default {@link Objective#hessianVectorProduct}, whose differences of gradients they could
 * neither count nor keep within their bounds.
 *
 * <p>An override proves nothing, since it may hand the product on to an objective that has none. So the default itself
 * refuses to run on a thread where a solver is waiting for it.
 */
public final class OwnProducts {
    private static final ThreadLocal<@Nullable Refusal> REQUEST = new ThreadLocal<>();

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

    /** Unwinds the wrappers between the default product and the solver. */
    private static final class Refusal extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private boolean thrown;

        Refusal() {
            super("this objective has no products of its own, so the solver will difference it", null, false, false);
        }
    }

    private OwnProducts() {}

    /** Returns false if the objective is known to have none, so that there is no need to ask. */
    public static boolean mayExistIn(Objective objective) {
        return OVERRIDES.get(objective.getClass());
    }

    /** Asks for a product. Returns false, with {@code product} undefined, if any part of it fell to the default. */
    public static boolean tryProduct(Objective objective, double[] x, double[] v, double[] product) {
        Refusal outer = REQUEST.get();
        Refusal refusal = new Refusal();
        REQUEST.set(refusal);
        try {
            objective.hessianVectorProduct(x, v, product);
        } catch (RuntimeException failure) {
            if (!refusal.thrown) { // a wrapper may have wrapped the refusal, so its type does not tell
                throw failure;
            }
        } finally {
            REQUEST.set(outer);
        }
        return !refusal.thrown;
    }

    /** The default product calls this before it takes any gradient. */
    public static void refuseIfAskedBySolver() {
        Refusal refusal = REQUEST.get();
        if (refusal != null) {
            refusal.thrown = true;
            throw refusal;
        }
    }
}
