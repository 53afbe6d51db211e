package org.adjoint4j.bytecode.internal.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.logging.Logger;
import java.util.stream.DoubleStream;
import org.adjoint4j.Derivative;
import org.adjoint4j.bytecode.internal.link.Callee;
import org.adjoint4j.bytecode.internal.link.ClassFiles;
import org.adjoint4j.bytecode.internal.rules.Meaning.Behaviour;
import org.adjoint4j.bytecode.internal.rules.Meaning.Trait;
import org.apache.commons.math3.util.FastMath;
import org.junit.jupiter.api.Test;

/** A call in, its meaning out. */
class MeaningsTest {
    /** A user's class, which inherits the JDK's methods but for one. */
    @SuppressWarnings("serial")
    public static final class Terms extends ArrayList<Double> {
        @Override
        public void forEach(Consumer<? super Double> action) {
            action.accept(get(0));
        }

        public static double cube(double a) {
            return a * a * a;
        }

        @Derivative(of = "cube")
        public static double slope(double a) {
            return 3 * a * a;
        }
    }

    private static Meaning of(Class<?> owner, String name, Class<?>... parameters) throws NoSuchMethodException {
        Meanings meanings = new Meanings(new RuleFinder(List.of(), new ClassFiles()));
        Callee callee = CallTableTest.call(owner, owner.getMethod(name, parameters));
        if (!callee.hasReceiver()) {
            return meanings.ofBound(callee);
        }
        return owner.isInterface() ? Meanings.ofInexact(callee, owner) : meanings.ofVirtual(callee, owner);
    }

    private static Meaning opaque(Behaviour behaviour, Trait... traits) {
        return new Meaning.Opaque(behaviour, Set.of(traits));
    }

    @Test
    void aUsersCodeIsReadUnlessItHasARule() throws NoSuchMethodException {
        Method slope = Terms.class.getMethod("slope", double.class);
        assertThat(of(Terms.class, "slope", double.class)).isEqualTo(new Meaning.Bytecode(slope));
        assertThat(of(Terms.class, "cube", double.class))
                .isEqualTo(new Meaning.Ruled(Terms.class.getMethod("cube", double.class), Map.of(0, slope), null));
    }

    @Test
    void aModelNeverReplacesAUsersOverride() throws NoSuchMethodException {
        assertThat(of(ArrayList.class, "forEach", Consumer.class)).isInstanceOf(Meaning.Modelled.class);
        assertThat(of(Terms.class, "stream")).isInstanceOf(Meaning.Modelled.class);
        assertThat(of(Terms.class, "forEach", Consumer.class)).isInstanceOf(Meaning.Bytecode.class);
    }

    @Test
    void aStreamIsAdoptedOnlyToRunCode() throws NoSuchMethodException {
        assertThat(of(DoubleStream.class, "map", DoubleUnaryOperator.class)).isInstanceOf(Meaning.Adopted.class);
        assertThat(of(DoubleStream.class, "limit", long.class)).isEqualTo(opaque(Behaviour.STATEFUL));
    }

    @Test
    void aFunctionOnTablesTakesTheDerivativesOfItsNamesake() throws NoSuchMethodException {
        assertThat(of(FastMath.class, "exp", double.class))
                .isEqualTo(new Meaning.Ruled(
                        FastMath.class.getMethod("exp", double.class),
                        Map.of(),
                        Math.class.getMethod("exp", double.class)));
    }

    @Test
    void overloadsMayDiffer() throws NoSuchMethodException {
        assertThat(of(LinkedBlockingQueue.class, "poll")).isEqualTo(opaque(Behaviour.CONTAINER));
        assertThat(of(LinkedBlockingQueue.class, "poll", long.class, TimeUnit.class))
                .isEqualTo(opaque(Behaviour.WAITS));
        assertThat(of(Arrays.class, "sort", double[].class)).isInstanceOf(Meaning.Modelled.class);
        assertThat(of(Arrays.class, "sort", int[].class))
                .isEqualTo(opaque(Behaviour.VALUE, Trait.FILLS, Trait.CHANGES, Trait.SORTS));
    }

    @Test
    void theFirstBehaviourWinsAndTraitsAddUp() throws NoSuchMethodException {
        assertThat(of(Terms.class, "size"))
                .isEqualTo(opaque(Behaviour.CONTAINER, Trait.DECIDES, Trait.READS, Trait.REPEATS));
        assertThat(of(Random.class, "nextBytes", byte[].class)).isEqualTo(opaque(Behaviour.STATEFUL, Trait.FILLS));
        assertThat(of(Logger.class, "info", String.class)).isEqualTo(opaque(Behaviour.SINK));
        assertThat(of(Method.class, "invoke", Object.class, Object[].class)).isEqualTo(opaque(Behaviour.UNKNOWN));
    }

    @Test
    void anExchangeIsNoComparison() throws NoSuchMethodException {
        assertThat(of(Double.class, "compare", double.class, double.class))
                .isEqualTo(opaque(Behaviour.VALUE, Trait.DECIDES));
        assertThat(of(AtomicLong.class, "compareAndExchange", long.class, long.class))
                .isEqualTo(opaque(Behaviour.STATEFUL));
    }
}
