package org.adjoint4j.bytecode.fuzz;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.adjoint4j.Objective;
import org.adjoint4j.ScalarFunction;
import org.adjoint4j.TapeReport;
import org.adjoint4j.bytecode.Adjoint;
import org.adjoint4j.bytecode.fuzz.Checker.Engine;
import org.adjoint4j.bytecode.fuzz.Subject.Trial;

/** Holds the generator against random programs, groups what fails by kind, and shrinks examples of each kind. */
public final class Fuzzer {
    static final Engine ADJOINT = new Engine() {
        @Override
        public Objective differentiate(ScalarFunction f) {
            return Adjoint.of(f);
        }

        @Override
        public TapeReport report(Objective objective, double[] x) {
            return ((Adjoint) objective).tapeReport(x);
        }
    };

    private static final String USAGE = """
            usage: Fuzzer SEED COUNT LEVEL [shrink=N] [-FEATURE]... [+FEATURE]... [print]
              checks the programs with the seeds SEED to SEED + COUNT - 1; the level and features are part of a seed
              LEVEL     0 straight-line code, 1 control flow and arrays, 2 objects and exceptions, 3 collections
              shrink=N  shrinks the N smallest programs of each kind of failure (default 1)
              print     prints the programs instead
              features: %s
            """.formatted(List.of(Feature.values()));

    private static final int BATCH = 100;
    private static final int SECONDS_ALLOWED = 60;
    private static final Failure HANG = new Failure("hangs", "no answer in " + SECONDS_ALLOWED + " s");

    private record Finding(Program program, Failure failure) {}

    private final Engine engine;
    private final Map<String, List<Finding>> findings = new TreeMap<>();
    private int checked;
    private int failed;

    Fuzzer(Engine engine) {
        this.engine = engine;
    }

    public static void main(String[] arguments) {
        if (arguments.length < 3) {
            System.err.print(USAGE);
            System.exit(2);
        }
        System.setProperty("adjoint4j.internal.verify", "true");
        long seed = Long.parseLong(arguments[0]);
        int count = Integer.parseInt(arguments[1]);
        Set<Feature> features = Feature.upTo(Integer.parseInt(arguments[2]));
        int shrinks = 1;
        boolean print = false;
        for (String option : List.of(arguments).subList(3, arguments.length)) {
            if (option.startsWith("shrink=")) {
                shrinks = Integer.parseInt(option.substring("shrink=".length()));
            } else if (option.startsWith("-")) {
                features.remove(Feature.valueOf(option.substring(1)));
            } else if (option.startsWith("+")) {
                features.add(Feature.valueOf(option.substring(1)));
            } else if (option.equals("print")) {
                print = true;
            } else {
                throw new IllegalArgumentException("unknown option " + option + "\n" + USAGE);
            }
        }
        if (print) {
            programs(seed, count, features).forEach(program -> System.out.println(Dialect.PLAIN.print(program, "p")));
            return;
        }
        Fuzzer fuzzer = new Fuzzer(ADJOINT);
        fuzzer.run(seed, count, features);
        System.out.println(fuzzer.summary());
        fuzzer.examples(shrinks, System.out::println);
        System.exit(fuzzer.failed == 0 ? 0 : 1);
    }

    static List<Program> programs(long seed, int count, Set<Feature> features) {
        return LongStream.range(seed, seed + count)
                .mapToObj(each -> ProgramGenerator.generate(each, features))
                .toList();
    }

    static List<Subject> compile(List<Program> programs) {
        return Javac.compile(programs, (program, error) -> {
            if (!error.contains("code too large")) {
                throw new IllegalStateException("the fuzzer is at fault: seed " + program.seed() + ": " + error);
            }
        });
    }

    void run(long seed, int count, Set<Feature> features) {
        for (int done = 0; done < count; done += BATCH) {
            for (Subject subject : compile(programs(seed + done, Math.min(BATCH, count - done), features))) {
                List<Trial> trials = subject.trials();
                List<Failure> failures = check(subject, trials);
                checked += trials.isEmpty() ? 0 : 1;
                failed += failures.isEmpty() ? 0 : 1;
                for (Failure failure : failures) {
                    findings.computeIfAbsent(failure.kind(), kind -> new ArrayList<>())
                            .add(new Finding(subject.program(), failure));
                }
            }
        }
        findings.values()
                .forEach(group -> group.sort(
                        Comparator.comparingInt(f -> f.program().text().length())));
    }

    int checked() {
        return checked;
    }

    Set<String> kinds() {
        return findings.keySet();
    }

    /** Returns the count of each kind of failure, with the seeds of its smallest programs. */
    String summary() {
        StringBuilder out = new StringBuilder(checked + " programs checked, " + failed + " failed");
        findings.forEach((kind, group) -> out.append(String.format(
                "%n%6d  %s; seeds %s",
                group.size(),
                kind,
                group.stream().limit(5).map(finding -> finding.program().seed()).toList())));
        return out.toString();
    }

    /** Shrinks the smallest programs of each kind of failure, and describes each to {@code out}. */
    void examples(int perKind, Consumer<String> out) {
        for (List<Finding> group : findings.values()) {
            group.stream()
                    .limit(perKind)
                    .map(this::shrink)
                    .forEach(finding -> out.accept(String.format(
                            "%n==== %s (seed %d%s)%n%s%n%s",
                            finding.failure().kind(),
                            finding.program().seed(),
                            finding.program().debugInformation() ? "" : ", compiled with -g:none",
                            finding.failure().detail(),
                            Dialect.PLAIN.print(finding.program(), "p"))));
        }
    }

    private Finding shrink(Finding finding) {
        if (finding.failure().equals(HANG)) {
            return finding; // each attempt would leave a thread spinning
        }
        String kind = finding.failure().kind();
        Subject small = Shrinker.shrink(
                compile(List.of(finding.program())).get(0),
                subject -> failure(subject, kind).isPresent());
        return failure(small, kind)
                .map(failure -> new Finding(small.program(), failure))
                .orElse(finding);
    }

    private Optional<Failure> failure(Subject subject, String kind) {
        return check(subject, subject.trials()).stream()
                .filter(failure -> failure.kind().equals(kind))
                .findFirst();
    }

    private List<Failure> check(Subject subject, List<Trial> trials) {
        FutureTask<List<Failure>> task = new FutureTask<>(() -> Checker.check(engine, subject, trials));
        Thread thread = new Thread(task, "seed " + subject.program().seed());
        thread.setDaemon(true);
        thread.start();
        try {
            return task.get(SECONDS_ALLOWED, TimeUnit.SECONDS);
        } catch (TimeoutException e) {
            return List.of(HANG);
        } catch (InterruptedException | ExecutionException e) {
            throw new IllegalStateException(e);
        }
    }
}
