package org.adjoint4j.bytecode.fuzz;

import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A piece of program: {@code text} with {@code children} in its gaps. It declares the variables in {@code names}. */
record Node(Sort sort, List<String> text, List<Node> children, List<String> names) {
    static Node of(Sort sort, String text) {
        return new Node(sort, List.of(text), List.of(), List.of());
    }

    static Node of(Sort sort, List<String> text, Node... children) {
        return new Node(sort, text, List.of(children), List.of());
    }

    static Node sequence(Sort sort, List<Node> children) {
        return new Node(sort, Collections.nCopies(children.size() + 1, " "), List.copyOf(children), List.of());
    }

    Node mapChildren(UnaryOperator<Node> change) {
        return new Node(sort, text, children.stream().map(change).toList(), names);
    }

    /** Returns this node and all below it, parents first. */
    Stream<Node> all() {
        return Stream.concat(Stream.of(this), children.stream().flatMap(Node::all));
    }

    @Override
    public String toString() {
        StringBuilder out = new StringBuilder(text.get(0));
        for (int i = 0; i < children.size(); i++) {
            out.append(children.get(i)).append(text.get(i + 1));
        }
        return out.toString();
    }
}
