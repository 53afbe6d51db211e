package org.adjoint4j.internal.tape;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.adjoint4j.TapeReport.Site;

/** The bytes of a tape by source line and operation. */
final class Ledger {
    /** One operation on one line. */
    static final class Account {
        long calls;
        long bytes;
    }

    private final boolean seesEveryCall;
    private final Map<Caller.Line, Map<String, Account>> lines = new LinkedHashMap<>();

    Ledger(boolean seesEveryCall) {
        this.seesEveryCall = seesEveryCall;
    }

    /** Counts a call, and returns the account for its bytes. */
    Account enter(Caller caller) {
        Account account = lines.computeIfAbsent(caller.line(), line -> new LinkedHashMap<>())
                .computeIfAbsent(caller.operation(), operation -> new Account());
        account.calls++;
        return account;
    }

    List<Site> sites() {
        List<Site> sites = new ArrayList<>();
        lines.forEach((line, accounts) -> sites.add(new Site(
                line.file(),
                line.number(),
                line.method(),
                accounts.values().stream().mapToLong(account -> account.bytes).sum(),
                reason(accounts))));
        return sites;
    }

    private String reason(Map<String, Account> accounts) {
        List<String> parts = accounts.entrySet().stream()
                .sorted(Comparator.comparingLong(entry -> -entry.getValue().bytes))
                .map(entry -> describe(entry.getKey(), entry.getValue()))
                .toList();
        int last = parts.size() - 1;
        String others = last == 0 ? "" : String.join(", ", parts.subList(0, last)) + " and ";
        return "the reverse sweep needs a record of each " + others + parts.get(last);
    }

    private String describe(String operation, Account account) {
        String name = "`" + operation + "`";
        return seesEveryCall
                ? String.format(Locale.ROOT, "%s (%,d call%s)", name, account.calls, account.calls == 1 ? "" : "s")
                : name;
    }
}
