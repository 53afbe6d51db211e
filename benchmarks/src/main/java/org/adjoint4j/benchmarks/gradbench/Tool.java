package org.adjoint4j.benchmarks.gradbench;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.util.Objects;

/** The protocol: one response for each message, whatever is wrong with it. */
final class Tool {
    private static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private Tool() {}

    static void converse(BufferedReader in, Writer out) throws IOException {
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            if (!line.isBlank()) {
                out.write(JSON.writeValueAsString(respond(line)));
                out.write('\n');
                out.flush();
            }
        }
    }

    private static ObjectNode respond(String line) {
        ObjectNode response = JSON.createObjectNode().putNull("id");
        try {
            JsonNode tree = JSON.readTree(line);
            if (!tree.path("id").isNumber()) {
                throw new IllegalArgumentException("a message must be an object with a number as its 'id'");
            }
            response.set("id", tree.get("id"));
            answer(new Input(tree), response);
        } catch (JsonProcessingException e) {
            fail(response, "malformed JSON: " + e.getOriginalMessage());
        } catch (RuntimeException e) {
            fail(response, Objects.requireNonNullElse(e.getMessage(), e.toString()));
        } catch (OutOfMemoryError e) {
            fail(response, "out of memory; allow Java more, as in JDK_JAVA_OPTIONS=-Xmx16g ./run gradbench");
        }
        return response;
    }

    private static void answer(Input message, ObjectNode response) {
        switch (message.text("kind")) {
            case "start" -> response.put("tool", "adjoint4j");
            case "define" -> {
                Evals.require(message.text("module"));
                response.put("success", true);
            }
            case "evaluate" -> evaluate(message, response);
            default -> {}
        }
    }

    private static void evaluate(Input message, ObjectNode response) {
        Input input = message.child("input");
        Task<?> task = Evals.task(message.text("module"), message.text("function"), input);
        Runs runs = Runs.of(task, input);
        JsonNode output = JSON.valueToTree(runs.output());
        requireFinite(output);
        response.put("success", true).set("output", output);
        response.putPOJO("timings", runs.timings());
    }

    private static void requireFinite(JsonNode output) {
        if (output.isNumber() && !Double.isFinite(output.doubleValue())) {
            throw new IllegalArgumentException("the output holds " + output.doubleValue() + ", which JSON cannot");
        }
        output.forEach(Tool::requireFinite);
    }

    private static void fail(ObjectNode response, String error) {
        response.put("success", false).put("error", error);
    }
}
