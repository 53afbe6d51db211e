package org.adjoint4j.bytecode.internal.link;

/** Code that cannot be read or reached. It is a reason to refuse only if an active value gets there. */
public final class Unsupported extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String why;
    private final String fix;

    public Unsupported(String why, String fix) {
        super(why);
        this.why = why;
        this.fix = fix;
    }

    public static Unsupported missing(Throwable cause) {
        return new Unsupported("it refers to code that cannot be linked: " + cause, "put that code on the class path");
    }

    public String why() {
        return why;
    }

    public String fix() {
        return fix;
    }
}
