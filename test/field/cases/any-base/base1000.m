function mpc = model
% The six-bus grid on a base of 1,000 MVA.
mpc.version = '2';
mpc.baseMVA = 1000;
%	bus	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	3	0	0	0	0	1	1	0	110	1	1.1	0.9;
	2	2	20	8	0	0	1	1	0	110	1	1.1	0.9;
	3	1	45	15	0	0	1	1	0	110	1	1.1	0.9;
	4	1	40	12	0	0	1	1	0	110	1	1.1	0.9;
	5	1	60	18	0	0	1	1	0	110	1	1.1	0.9;
	6	1	0	0	0	0	1	1	0	110	1	1.1	0.9;
];
%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	1	0	0	999	-999	1.04	100	1	999	0;
	2	60	0	999	-999	1.02	100	1	999	0;
];
%	from	to	r	x	b	rateA	rateB	rateC	ratio	angle	status
mpc.branch = [
	1	2	0.2	0.6	0.005	0	0	0	0	0	1;
	1	3	0.6	2.2	0.004	0	0	0	0	0	1;
	2	3	0.5	1.7	0.003	0	0	0	0	0	1;
	2	4	0.5	1.9	0.003	0	0	0	0	0	1;
	2	5	0.4	1.3	0.002	0	0	0	0	0	1;
	3	4	0.1	0.4	0.002	0	0	0	0	0	1;
	4	6	0.3	1.1	0.002	0	0	0	0	0	1;
	6	5	0.4	1.2	0.002	0	0	0	0	0	1;
];
