// A Monte Carlo code with one FMC of base 2^32 for each thread. It prints three rounds of outputs from the header's
// states, after holding those against the binary file.
#include <inttypes.h>
#include <stdio.h>

#include "states.h"

static uint32_t threads[MWCKIT_STATE_COUNT][3];

int main(void) {
    FILE *file = fopen("states.bin", "rb");
    for (int thread = 0; thread < MWCKIT_STATE_COUNT; thread++) {
        for (int column = 0; column < 3; column++) {
            for (int byte = 0; byte < 4; byte++) threads[thread][column] |= (uint32_t)fgetc(file) << 8 * byte;
            if (threads[thread][column] != mwckit_states[thread][column]) return 1;
        }
    }
    if (fgetc(file) != EOF) return 1;
    for (int round = 0; round < 3; round++) {
        for (int thread = 0; thread < MWCKIT_STATE_COUNT; thread++) {
            uint32_t *row = threads[thread];
            if (row[2] >= row[0]) return 1;
            printf("%" PRIu32 "\n", row[1] ^ row[2]);
            uint64_t sum = (uint64_t)row[0] * row[1] + row[2];
            row[1] = (uint32_t)sum;
            row[2] = (uint32_t)(sum >> 32);
        }
    }
    return 0;
}
