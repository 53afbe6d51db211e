package org.adjoint4j.bytecode.internal.rules;

import java.util.List;

/**
 * All that is known of methods by their names. A row is {@code says | owners | methods}.
 *
 * <p>A row says {@code surrogate}, {@code =Class} for a model in that class, {@code adopt}, {@code lift}, a {@link
 * Meaning.Behaviour}, or {@code +} and a {@link Meaning.Trait}. Traits add up; otherwise the first row that fits wins.
 *
 * <p>In a name, {@code *} is any text. {@code Type+} takes in subtypes, {@code method:Type} is the overloads that take
 * such a parameter, and {@code -} excludes. JDK is any class of the JDK's, and CONTAINER any {@linkplain
 * JdkTypes#isContainer container}. These are names and not classes, so that the table loads nothing.
 */
final class CallTable {
    private static final String TEXT = """
            # These work with tables or bits, and get the derivatives of a namesake in SpecialFunctions or Math.
            surrogate | org.apache.commons.math*.FastMath org.hipparchus.*.FastMath            | *
            surrogate | org.apache.commons.math*.AccurateMath org.apache.commons.math*.JdkMath | *
            surrogate | org.apache.commons.math*.Gamma org.hipparchus.*.Gamma                  | logGamma* digamma
            surrogate | org.apache.commons.math*.Erf org.hipparchus.*.Erf                      | erf erfc
            surrogate | org.apache.commons.math*.MathArrays org.hipparchus.*.MathArrays        | linearCombination

            # A model has the method's name and parameters, after the receiver.
            =CheckpointModel        | org.adjoint4j.Checkpoint | loop
            =RuleModels             | org.adjoint4j.Ad | constant
            =ArrayModels            | java.util.Arrays | copyOf copyOfRange
            =SortModels             | java.util.Arrays | sort parallelSort parallelSetAll parallelPrefix
            =RandomModels           | java.util.random.RandomGenerator+ | nextGaussian
            =ContainerModels        | java.lang.Iterable+ java.util.Iterator+ | forEach* removeIf replaceAll
            =ContainerModels        | java.util.Map+ | forEach replaceAll compute* merge
            =ContainerModels        | java.util.concurrent.atomic.AtomicReference+ | *AndGet getAnd*
            =stream.DoublePipeline  | java.util.Arrays | stream:double[]
            =stream.IntPipeline     | java.util.Arrays | stream:int[]
            =stream.LongPipeline    | java.util.Arrays | stream:long[]
            =stream.ObjectStreams   | java.util.Arrays java.util.stream.StreamSupport | stream
            =stream.DoublePipeline  | java.util.stream.DoubleStream | of empty iterate generate concat
            =stream.IntPipeline     | java.util.stream.IntStream | of empty iterate generate concat
            =stream.LongPipeline    | java.util.stream.LongStream | of empty iterate generate concat
            =stream.DoubleSpecifics | java.util.stream.DoubleStream | builder
            =stream.IntSpecifics    | java.util.stream.IntStream | range rangeClosed
            =stream.LongSpecifics   | java.util.stream.LongStream | range rangeClosed
            =stream.ObjectStreams   | java.util.stream.Stream | of ofNullable empty iterate generate concat builder
            =stream.ObjectStreams   | java.lang.Iterable+ java.util.Spliterators | stream parallelStream spliterator*
            =stream.ObjectStreams   | java.util.stream.Collectors | toUnmodifiableList
            adopt                   | java.util.stream.*Stream -java.util.stream.BaseStream | *

            # Code outside the JDK is read, but for these.
            VALUE   | kotlin.jvm.internal.Intrinsics | check* throw*
            UNKNOWN | org.adjoint4j.bytecode.Adjoint org.adjoint4j.bytecode.Jacobian | * -value
            UNKNOWN | org.adjoint4j.optim.Optim org.adjoint4j.optim.Minimizer | *
            SINK    | java.util.logging.* java.lang.System$Logger* org.slf4j.* ch.qos.logback.* | *
            SINK    | org.apache.logging.* org.apache.log4j.* org.apache.commons.logging.* | *
            lift    | * -JDK | *

            # The JDK is not read, but for these.
            lift | java.lang.Double java.lang.Float | isNaN isInfinite isFinite sum max min *Value
            lift | java.lang.Integer java.lang.Long | sum max min *Value
            lift | java.lang.Math java.lang.StrictMath | clamp
            lift | java.util.Arrays | fill setAll
            lift | java.util.Objects | requireNonNull* isNull nonNull
            lift | java.util.Comparator | comparing* thenComparing* lambda$*
            lift | java.awt.geom.* java.util.function.* java.util.Optional* java.util.DoubleSummaryStatistics | *
            lift | java.util.AbstractCollection java.util.AbstractSet java.util.AbstractQueue java.util.AbstractMap | *
            lift | java.util.AbstractList java.util.AbstractList$*Itr java.util.stream.Collector | *
            lift | java.util.stream.Collectors java.util.stream.Collectors$*Box java.util.stream.*$CollectorImpl | *

            # Single methods that are not read.
            VALUE     | * -java.io.* | toString hashCode equals getClass
            VALUE     | java.lang.reflect.Member+ | is* getName getModifiers getType getReturnType getDeclaringClass
            VALUE     | java.lang.reflect.Member+ | getParameterTypes getParameterCount
            VALUE     | java.lang.reflect.Array | newInstance getLength
            WAITS     | * | wait
            WAITS     | java.lang.Thread | join onSpinWait yield
            WAITS     | java.util.concurrent.BlockingQueue+ | put take transfer *:TimeUnit
            WAITS     | java.util.concurrent.* -CONTAINER | await* acquire* join take exchange arriveAndAwait* park*
            WAITS     | java.util.concurrent.ForkJoinWorkerThread+ | onSpinWait yield
            CONTAINER | CONTAINER | * -nextDouble -nextLong -nextInt -getProperty
            CONTAINER | java.util.Arrays | asList sort:Object[] parallelSort:Object[]
            SINK      | * | notify notifyAll
            SINK      | java.lang.System | getLogger gc nanoTime currentTimeMillis
            SINK      | java.lang.Math java.lang.StrictMath java.time.* | random now
            SINK      | java.lang.Thread+ java.util.concurrent.TimeUnit | sleep currentThread isInterrupted
            SINK      | java.util.concurrent.ThreadLocalRandom java.lang.ProcessHandle | current
            SINK      | java.lang.Throwable+ | printStackTrace
            UNKNOWN   | java.lang.Object java.lang.Class java.lang.Enum+ java.lang.Throwable+ | clone newInstance
            UNKNOWN   | java.util.Locale | clone

            # The rest of a class or a package.
            VALUE    | java.lang.Object java.lang.String java.lang.CharSequence java.lang.Comparable [* | *
            VALUE    | java.lang.Number java.lang.Double java.lang.Float java.lang.Long java.lang.Integer | *
            VALUE    | java.lang.Short java.lang.Byte java.lang.Character java.lang.Boolean java.lang.Class | *
            VALUE    | java.lang.Math java.lang.StrictMath java.util.Objects java.util.Arrays java.util.Locale | *
            VALUE    | java.lang.Enum+ java.lang.Throwable+ java.math.* java.time.* | *
            STATEFUL | java.util.concurrent.atomic.* java.util.concurrent.locks.* | *
            STATEFUL | java.util.concurrent.ThreadLocalRandom* | *
            WORLDLY  | java.util.concurrent.* java.util.prefs.* java.util.Properties java.util.Scanner | *
            WORLDLY  | java.util.Formatter java.util.ServiceLoader | *
            STATEFUL | java.util.* java.text.* java.lang.String* java.lang.AbstractStringBuilder java.security.* | *
            STATEFUL | jdk.random.* jdk.internal.random.* | *
            UNKNOWN  | java.lang.reflect.* java.lang.invoke.* java.lang.foreign.* java.io.Object* java.beans.* | *
            UNKNOWN  | sun.* jdk.* | *
            WORLDLY  | * | *

            +DIFFERENTIATES | org.adjoint4j.bytecode.Adjoint org.adjoint4j.bytecode.Jacobian | * -value
            +DIFFERENTIATES | org.adjoint4j.optim.Optim org.adjoint4j.optim.Minimizer | *
            +FILLS    | * | get* read* next* sort* parallel* fill* set* toChars
            +FILLS    | * -java.util.Arrays | copy*
            +DECIDES  | * | compare compareTo* compareUnsigned mismatch binarySearch signum size
            +DECIDES  | java.lang.runtime.SwitchBootstraps | typeSwitch enumSwitch
            +SHALLOW  | * | getClass
            +SHALLOW  | java.lang.Class | get*
            +CLONES   | * | clone
            +READS    | CONTAINER | get* -getAnd* contains* is* size has* peek* element first last firstKey lastKey
            +READS    | CONTAINER | firstEntry lastEntry floor* ceiling* lower* higher* indexOf lastIndexOf comparator
            +READS    | CONTAINER | iterator spliterator *Iterator next* previous* keySet values entrySet sub* head*
            +READS    | CONTAINER | tail* descending* navigableKeySet reversed toArray forEach* stream parallelStream
            +READS    | CONTAINER | clone
            +REPEATS  | CONTAINER | size isEmpty
            +REPEATS  | java.util.List+ | get
            +ADVANCES | CONTAINER | next* previous
            +CHANGES  | java.util.Collections | sort reverse shuffle swap fill copy rotate replaceAll addAll
            +CHANGES  | java.util.Arrays | sort parallelSort
            +WRAPS    | java.util.Collections | unmodifiable* synchronized* checked* newSetFromMap asLifoQueue
            +WRAPS    | java.util.Arrays | asList
            +DRAINS   | CONTAINER | toArray drainTo
            +DEFAULTS | java.util.Map+ | getOrDefault
            +ENTRIES  | java.util.Map+ | entrySet
            +UNPACKS  | java.util.Map | ofEntries
            +SORTS    | CONTAINER java.util.Arrays | sort parallelSort max min binarySearch
            +BLIND    | CONTAINER java.util.Arrays | set of asList addFirst addLast push
            """;

    static final List<TableRow> ROWS = TableRow.parse(TEXT);

    private CallTable() {}
}
