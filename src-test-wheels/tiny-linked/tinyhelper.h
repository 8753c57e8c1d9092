#ifndef TINYHELPER_H
#define TINYHELPER_H

__attribute__((visibility("default"))) long long tinyhelper_triple(int x);

#endif
