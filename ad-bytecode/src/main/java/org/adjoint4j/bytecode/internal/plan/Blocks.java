package org.adjoint4j.bytecode.internal.plan;

import java.util.ArrayList;
import java.util.List;
import org.adjoint4j.bytecode.internal.ir.TapeBlock;

/** Numbers the tape blocks of a program. */
public final class Blocks {
    public final List<TapeBlock> all = new ArrayList<>();

    TapeBlock add(Class<?> type, List<TapeBlock.Entry> entries) {
        all.add(new TapeBlock(all.size(), type, entries));
        return all.get(all.size() - 1);
    }
}
