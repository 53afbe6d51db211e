package org.adjoint4j.bytecode.internal.runtime;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adjoint4j.TapeReport;
import org.adjoint4j.bytecode.internal.ir.Location;
import org.adjoint4j.bytecode.internal.ir.TapeBlock;
import org.adjoint4j.internal.report.TapeReports;

/** Counts every byte of the tape and of the shadows, for a report. Only the counting variant of the code calls it. */
public final class ByteCounter {
    private final long[] held;
    private final long[] atPeak;
    private long total;
    private long peak;
    private long shadows;
    private long lastingShadows;
    private long peakShadows;

    public ByteCounter(int blocks) {
        held = new long[blocks];
        atPeak = new long[blocks];
    }

    /** Counts rounds of a block as pushed, or as popped if {@code bytesPerRound} is negative. */
    public void count(int rounds, int bytesPerRound, int block) {
        add((long) rounds * bytesPerRound, block);
    }

    void add(long bytes, int block) {
        if (bytes < 0) {
            notePeak();
        }
        held[block] += bytes;
        total += bytes;
    }

    private void notePeak() {
        if (total > peak) {
            peak = total;
            System.arraycopy(held, 0, atPeak, 0, held.length);
        }
    }

    public void countShadow(int length) {
        shadows += (long) length * Double.BYTES;
        peakShadows = Math.max(peakShadows, shadows + lastingShadows);
    }

    void countLastingShadow(int length) {
        lastingShadows += (long) length * Double.BYTES;
        countShadow(0);
    }

    public long shadowMark() {
        return shadows;
    }

    /** Forgets the shadows made since the mark. */
    public void dropShadows(long mark) {
        shadows = mark;
    }

    public TapeReport report(List<TapeBlock> blocks) {
        notePeak();
        return report(blocks, atPeak, peakShadows);
    }

    /** Shares out each block's bytes among its entries, and joins those of one line. */
    static TapeReport report(List<TapeBlock> blocks, long[] bytesByBlock, long shadowBytes) {
        record Line(String file, int number, String method) {}
        Map<Line, Map<String, Long>> lines = new LinkedHashMap<>();
        for (TapeBlock block : blocks) {
            long share = bytesByBlock[block.id()] / block.entries().size();
            for (TapeBlock.Entry entry : share > 0 ? block.entries() : List.<TapeBlock.Entry>of()) {
                Location at = entry.location().inUserCode();
                Line line = new Line(at.file(), at.line(), at.qualifiedMethod());
                lines.computeIfAbsent(line, unseen -> new LinkedHashMap<>()).merge(entry.reason(), share, Long::sum);
            }
        }
        List<TapeReport.Site> sites = new ArrayList<>();
        lines.forEach((line, reasons) -> {
            long bytes = reasons.values().stream().mapToLong(Long::longValue).sum();
            List<String> ranked = new ArrayList<>(reasons.keySet());
            ranked.sort(Comparator.comparingLong(reason -> -reasons.getOrDefault(reason, 0L)));
            String why = String.join("; ", ranked.subList(0, Math.min(2, ranked.size())));
            sites.add(new TapeReport.Site(line.file(), line.number(), line.method(), bytes, why));
        });
        return TapeReports.of(sites, shadowBytes);
    }
}
