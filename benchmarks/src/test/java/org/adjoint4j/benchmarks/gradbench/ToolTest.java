package org.adjoint4j.benchmarks.gradbench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ToolTest {
    private static final Path RECORDED = Path.of("../../shared/reference/gradbench");
    private static final ObjectMapper JSON = new ObjectMapper();

    private static List<JsonNode> converse(String... lines) throws IOException {
        StringWriter out = new StringWriter();
        Tool.converse(new BufferedReader(new StringReader(String.join("\n", lines))), out);
        List<JsonNode> responses = new ArrayList<>();
        for (String line : out.toString().lines().toList()) {
            responses.add(JSON.readTree(line));
        }
        return responses;
    }

    /** The input is JSON with single quotes. */
    private static JsonNode evaluate(String module, String function, String input) throws IOException {
        return converse("{'id':1,'kind':'evaluate','module':'%s','function':'%s','input':%s}"
                        .formatted(module, function, input)
                        .replace('\'', '"'))
                .get(0);
    }

    private static void assertSame(String place, JsonNode actual, JsonNode expected) {
        assertThat(actual.getNodeType()).as(place).isEqualTo(expected.getNodeType());
        assertThat(actual.size()).as(place).isEqualTo(expected.size());
        if (expected.isNumber()) {
            assertThat(actual.isIntegralNumber()).as(place).isEqualTo(expected.isIntegralNumber());
            assertThat(actual.doubleValue())
                    .as(place)
                    .isCloseTo(expected.doubleValue(), within(1e-10 * Math.max(1, Math.abs(expected.doubleValue()))));
        } else if (expected.isArray()) {
            IntStream.range(0, expected.size())
                    .forEach(i -> assertSame(place + "[" + i + "]", actual.get(i), expected.get(i)));
        } else {
            expected.fieldNames()
                    .forEachRemaining(name -> assertSame(place + "." + name, actual.path(name), expected.get(name)));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"hello", "llsq", "lse", "det", "ode", "gmm", "lstm", "ba", "kmeans"})
    void answersAsTheRecordedConversation(String eval) throws IOException {
        Path file = RECORDED.resolve(eval + ".jsonl");
        assumeTrue(Files.exists(file), "there is no recorded conversation at " + file);
        List<String> lines = Files.readAllLines(file);

        List<JsonNode> responses = converse(IntStream.range(0, lines.size() / 2)
                .mapToObj(i -> lines.get(2 * i))
                .toArray(String[]::new));

        assertThat(responses).hasSize(lines.size() / 2).anyMatch(response -> response.has("output"));
        for (int i = 0; i < responses.size(); i++) {
            JsonNode expected = JSON.readTree(lines.get(2 * i + 1));
            JsonNode response = responses.get(i);
            assertThat(response.get("id")).isEqualTo(expected.get("id"));
            assertThat(response.get("success")).as("%s", response).isEqualTo(expected.get("success"));
            assertThat(response.has("timings")).isEqualTo(expected.has("output"));
            assertSame("output", response.path("output"), expected.path("output"));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            hello  | double   | 3                                                | 6.0
            det    | gradient | {'ell':2,'A':[1,2,3,4]}                          | [4.0,-3.0,-2.0,1.0]
            det    | gradient | {'ell':1,'A':[5]}                                | [1.0]
            lse    | gradient | {'x':[1000,1000]}                                | [0.5,0.5]
            llsq   | gradient | {'n':2,'x':[1,3]}                                | [2.0,4.0]
            ode    | primal   | {'s':1,'x':[3,5]}                                | [6.0,30.0]
            ode    | gradient | {'s':1,'x':[3,5]}                                | [10.0,6.0]
            kmeans | dir      | {'points':[[0],[2],[9]],'centroids':[[3],[8.5]]} | [[2.0],[-0.5]]
            """)
    void answersByTheFormulas(String module, String function, String input, String output) throws IOException {
        assertSame("output", evaluate(module, function, input).path("output"), JSON.readTree(output));
    }

    @ParameterizedTest
    @CsvSource({"0, 64", "0.3, 150"})
    void theJacobianOfBundleAdjustmentMatchesDifferences(double rotation, int p) throws IOException {
        double[] x = {rotation, -rotation, rotation / 2, 1, 2, -9, 400, 5, -8, 0.08, 0.002, 3, 1, 2, 0.4};
        JsonNode jacobian = bundle("jacobian", x, p);

        for (int j = 0; j < x.length; j++) {
            double[] ahead = x.clone();
            double[] behind = x.clone();
            ahead[j] += 1e-5;
            behind[j] -= 1e-5;
            for (int axis = 0; axis < 2; axis++) {
                String residual = "/reproj_error/elements/" + axis;
                double rise = bundle("objective", ahead, p).at(residual).doubleValue()
                        - bundle("objective", behind, p).at(residual).doubleValue();
                assertThat(jacobian.at("/vals/" + (15 * axis + j)).doubleValue())
                        .isCloseTo(rise / 2e-5, within(1e-5));
            }
        }
        assertThat(jacobian.at("/vals/30").doubleValue()).isEqualTo(-0.8);
        assertThat(jacobian.at("/rows/30").intValue()).isEqualTo(31 * p);
        assertThat(jacobian.at("/cols/30").intValue()).isEqualTo(11 * 2 + 3 * 3 + p - 1);
    }

    private static JsonNode bundle(String function, double[] x, int p) throws IOException {
        String input = "{'n':2,'m':3,'p':%s,'cam':%s,'x':%s,'w':%s,'feat':[20,30]}"
                .formatted(
                        p,
                        Arrays.toString(Arrays.copyOf(x, 11)),
                        Arrays.toString(Arrays.copyOfRange(x, 11, 14)),
                        x[14]);
        return evaluate("ba", function, input).path("output");
    }

    @Test
    void runsUntilBothTheCountAndTheTimeAreReached() throws IOException {
        assertThat(scored("{'x':[1,2],'min_runs':7,'min_seconds':0}")).hasSize(7);
        assertThat(Arrays.stream(scored("{'x':[1,2],'min_runs':1,'min_seconds':0.002}"))
                        .sum())
                .isGreaterThanOrEqualTo(2_000_000);
    }

    private static long[] scored(String input) throws IOException {
        return evaluate("lse", "gradient", input)
                .get("timings")
                .valueStream()
                .filter(timing -> timing.get("name").asText().equals("evaluate"))
                .mapToLong(timing -> timing.get("nanoseconds").longValue())
                .toArray();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            saddle | rr       | {}                                          | 'saddle' is not implemented
            lse    | hessian  | {'x':[1]}                                   | no function 'hessian'
            lse    | primal   | {}                                          | 'x' is missing
            lse    | primal   | {'x':[]}                                    | 'x' must not be empty
            lse    | primal   | {'x':[1,'2']}                               | 'x[1]' must be a finite number
            lse    | primal   | {'x':[1],'min_seconds':1e9}                 | 'min_seconds' must be from 0
            det    | primal   | {'ell':2,'A':[1,2,3]}                       | 'A' must have length 4, but has 3
            det    | primal   | {'ell':40,'A':[]}                           | 'ell' must be a whole number from 1 to 13
            kmeans | cost     | {'points':[[1,2],[3]],'centroids':[[0,0]]}  | 'points[1]' must have length 2
            hello  | square   | 1e200                                       | the output holds Infinity
            """)
    void aBadRequestIsNamed(String module, String function, String input, String error) throws IOException {
        JsonNode response = evaluate(module, function, input);

        assertThat(response.get("id").intValue()).isEqualTo(1);
        assertThat(response.get("success").asText()).isEqualTo("false");
        assertThat(response.get("error").asText()).contains(error);
    }

    @Test
    void theConversationGoesOnAfterAMalformedLine() throws IOException {
        List<JsonNode> responses = converse(
                "{\"id\":0,",
                "[]",
                "{\"id\":1} {}",
                "[".repeat(100_000),
                "{\"id\":2}",
                "{\"id\":3,\"kind\":\"define\",\"module\":\"ht\"}",
                "",
                "{\"id\":4,\"kind\":\"gossip\"}");

        assertThat(responses)
                .extracting(response -> response.get("id").asText())
                .containsExactly("null", "null", "null", "null", "2", "3", "4");
        assertThat(responses.subList(0, 6))
                .allMatch(response ->
                        response.has("error") && !response.get("success").asBoolean());
        assertThat(responses.get(6)).hasToString("{\"id\":4}");
    }
}
