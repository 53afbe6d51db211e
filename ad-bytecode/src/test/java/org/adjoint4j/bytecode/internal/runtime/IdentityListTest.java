package org.adjoint4j.bytecode.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class IdentityListTest {
    @Test
    void findsByIdentityInEveryOrderOfUse() {
        Random random = new Random(1);
        IdentityList list = new IdentityList();
        for (int round = 0; round < 60; round++) {
            List<Object> added = new ArrayList<>();
            double jumps = round % 3 / 2.0;
            int position = 0;
            for (int step = random.nextInt(3000); step > 0; step--) {
                Object equalToAll = new ArrayList<>();
                if (added.isEmpty() || random.nextInt(3) == 0) {
                    assertThat(list.add(equalToAll)).isEqualTo(added.size());
                    added.add(equalToAll);
                } else if (random.nextDouble() < jumps / 10) {
                    assertThat(list.indexOf(equalToAll)).isEqualTo(-1);
                } else {
                    position =
                            random.nextDouble() < jumps ? random.nextInt(added.size()) : (position + 1) % added.size();
                    assertThat(list.indexOf(added.get(position))).isEqualTo(position);
                }
            }
            list.clear();
            added.forEach(object -> assertThat(list.indexOf(object)).isEqualTo(-1));
        }
    }
}
