package org.adjoint4j.bytecode.internal.ir;

import java.util.List;
import org.adjoint4j.bytecode.internal.ir.Op.Draft;

/** A LOOP or a FOR. Each result has an initial value, a carried parameter of the body, and a next value that it yields. */
public sealed class Loop extends Op permits CountedLoop {
    Loop(Draft draft) {
        super(draft);
    }

    public Region body() {
        return regions().get(0);
    }

    /** A FOR's start and end; none for a LOOP. */
    public List<Value> bounds() {
        return args().subList(0, args().size() - results().size());
    }

    public List<Value> initial() {
        return args().subList(args().size() - results().size(), args().size());
    }

    public List<Value> carried() {
        List<Value> params = body().params();
        return params.subList(params.size() - results().size(), params.size());
    }

    public List<Value> next() {
        return body().yields().subList(0, results().size());
    }

    /** The flag that a LOOP yields last, to go on; none for a FOR. */
    public List<Value> goOn() {
        return body().yields().subList(results().size(), body().yields().size());
    }
}
