// Runs before each test file. It deletes one check, and notes how often each check matters to each test.
import { beforeEach, inject } from 'vitest';
import { KERNEL_IMPORTS } from '../../lib/kernels/instance.js';

const deleted = inject('deletedCheck');

// The kernels keep what they were given when they loaded, so later files must use the same object.
KERNEL_IMPORTS.mutation ??= {
  uses: {},
  isDeleted(check) {
    const { uses } = KERNEL_IMPORTS.mutation;
    uses[check] = (uses[check] ?? 0) + 1;
    return check === deleted;
  },
};

beforeEach(({ task }) => {
  KERNEL_IMPORTS.mutation.uses = task.meta.uses = {};
});
